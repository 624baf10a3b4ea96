#include <errno.h>

#include "base/spelling.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "platform/system.h"
#include "json/json.h"

/* The first is the one that needs no name. */
static const Command *const commands[] = {&view_command,     &run_command,      &inspect_command,
                                          &compare_command,  &sweep_command,    &design_command,
                                          &spectrum_command, &response_command, &examples_command};

static const Command *command_named(const char *word)
{
    for (size_t i = 0; word && i < COUNT_OF(commands); i++)
        if (strcmp(word, commands[i]->name) == 0)
            return commands[i];
    return NULL;
}

static void print_overview(void)
{
    puts("sharkfin simulates PWM through a filter, exactly, and shows it on a scope.\n\n"
         "Usage: sharkfin [COMMAND] [FILE] [OPTIONS]\n\nCommands:");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        printf("  %-10s %s\n", commands[i]->name, commands[i]->summary);
    puts("\nExamples:\n"
         "  sharkfin\n"
         "  sharkfin lecture\n"
         "  sharkfin run --r 10k --c 1u --frequency 490 --duty 25%\n"
         "  sharkfin design --frequency 490 --ripple 10mV\n"
         "  sharkfin inspect capture.csv\n"
         "  sharkfin compare shark-fin synthetic-capture\n\n"
         "sharkfin COMMAND --help lists a command's options, and sharkfin --version the version.\n"
         "Exit status: 0 done, 1 the comparison or the design falls short, 2 bad input or usage.");
}

static void print_help(const Command *command)
{
    printf("Usage: sharkfin %s %s [OPTIONS]\n\n%s\n\nOptions:\n", command->name, command->arguments,
           command->details);
    options_print_help(command->groups | GROUP_GENERAL);
    printf("\nExamples:\n%s\n", command->examples);
}

/* A first word that is no file and is nearly a command was meant as that command. */
static bool check_spelling(const char *word, Error *error)
{
    Spelling spelling = {.typed = word};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        spelling_consider(&spelling, commands[i]->name);
    error_set(error, "there is no command or file called \"%s\"", word);
    return system_path_kind(word) != PATH_MISSING || !spelling_suggest(&spelling, error);
}

static bool check_usage(const Command *command, const Job *job)
{
    const char *stray = options_outside(job->options, command->groups | GROUP_GENERAL);
    if (stray)
        return FAIL(job->error, "%s has no option --%s; see sharkfin %s --help", command->name,
                    stray, command->name);
    if (job->file_count > command->most_files)
        return FAIL(job->error, "\"%s\" is one word too many; the form is: sharkfin %s %s",
                    job->files[command->most_files], command->name, command->arguments);
    return job->file_count >= command->least_files ||
           FAIL(job->error, "a file is missing; the form is: sharkfin %s %s", command->name,
                command->arguments);
}

static void warn_of_idle_options(const Command *command, Options *options)
{
    const bool exports = options->request.exports.count > 0;
    const bool in_window = options->view || (command == &view_command && !exports);
    const char *for_window = in_window ? NULL : options_outside(options, ~(unsigned)GROUP_WINDOW);
    const char *for_files =
        exports
            ? NULL
            : options_outside(options, ~(unsigned)(GROUP_STEP | (in_window ? 0 : GROUP_PICTURE)));
    if (for_window || for_files)
        warnings_add(&options->warnings, "--%s does nothing without %s",
                     for_window ? for_window : for_files, for_window ? "the window" : "-o");
}

static Status dispatch(Options *options, const Progress *progress, Error *error)
{
    const char *first = options->word_count > 0 ? options->words[0] : NULL;
    const bool asks_for_help = first && strcmp(first, "help") == 0;
    const Command *named =
        command_named(asks_for_help && options->word_count > 1 ? options->words[1] : first);
    if (options->version) {
        puts("sharkfin " SHARKFIN_VERSION);
        return STATUS_DONE;
    }
    if (options->help || asks_for_help) {
        if (named)
            print_help(named);
        else
            print_overview();
        return STATUS_DONE;
    }
    const size_t skipped = named ? 1 : 0;
    const Command *command = named ? named : commands[0];
    options->request.progress = progress;
    options->request.wrote = terminal_note_written;
    const Job job = {options,
                     &options->request,
                     options->words + skipped,
                     options->word_count - skipped,
                     progress,
                     error};
    if ((first && !named && !check_spelling(first, error)) || !check_usage(command, &job))
        return STATUS_BAD_INPUT;
    warn_of_idle_options(command, options);
    const Status status = command->run(&job);
    if (status != STATUS_BAD_INPUT)
        terminal_warn(NULL, &options->warnings);
    return status;
}

int main(int count, char **arguments)
{
    Error error;
    Options options;
    system_begin();
    json_initialise();
    const Progress progress = terminal_progress();
    Status status = options_parse(count, arguments, &options, &error)
                        ? dispatch(&options, &progress, &error)
                        : STATUS_BAD_INPUT;
    options_free(&options);

    if (status != STATUS_BAD_INPUT && (fflush(stdout) != 0 || ferror(stdout)) &&
        !system_reader_has_left())
        status = status_of(FAIL(&error, "cannot write to standard output (%s)", strerror(errno)));
    if (status == STATUS_BAD_INPUT && terminal_interrupted()) {
        terminal_note("interrupted");
        return STATUS_INTERRUPTED;
    }
    if (status == STATUS_BAD_INPUT) {
        terminal_note("sharkfin: %s", error.message);
        system_tell_if_unseen(error.message);
    }
    return (int)status;
}
