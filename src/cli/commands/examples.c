
#include "app/examples.h"
#include "app/load.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "platform/data.h"
#include "platform/output.h"
#include "platform/system.h"

static bool list(Error *error)
{
    Examples examples;
    const bool fine = examples_list(&examples, error);
    for (size_t i = 0; fine && i < examples.count; i++) {
        terminal_print_cell(examples.items[i].name.text, 20);
        terminal_print_cell(examples.items[i].group.text, 9);
        puts(examples.items[i].title.text);
    }
    free(examples.items);
    return fine;
}

static bool copy_to(const char *text, const char *path, Error *error)
{
    Output output;
    if (system_path_kind(path) == PATH_FILE)
        return FAIL(error, "%s: it is there already; choose another name", path);
    if (!output_open(&output, path, error))
        return false;
    fputs(text, output.file);
    if (!output_close(&output, true, error))
        return false;
    terminal_note("wrote %s", path);
    return true;
}

static bool copy_out(const Job *job, const char *name)
{
    char *path = data_find(DATA_EXAMPLES, name);
    char *text = NULL;
    size_t length;
    bool fine = path ? input_read_file(path, JSON_SIZE_LIMIT, &text, &length, job->error)
                     : load_fail_to_find("example", name, job->error);
    if (fine && job->request->exports.count == 0)
        fputs(text, stdout);
    for (size_t i = 0; fine && i < job->request->exports.count; i++)
        fine = copy_to(text, job->request->exports.items[i], job->error);
    free(text);
    free(path);
    return fine;
}

static Status examples(const Job *job)
{
    if (job->file_count > 0)
        return status_of(copy_out(job, job->files[0]));
    if (job->request->exports.count > 0)
        return status_of(FAIL(job->error, "say which example to copy, as in: sharkfin examples "
                                          "shark-fin -o mine.json"));
    return status_of(list(job->error));
}

const Command examples_command = {
    .name = "examples",
    .arguments = "[NAME]",
    .summary = "list the bundled examples, or copy one out",
    .details = "Lists the bundled examples, whose names any command takes in place of a file.\n"
               "Given a name it prints that example, or with -o copies it to a new file.",
    .examples = "  sharkfin examples\n"
                "  sharkfin examples sawtooth -o mine.json",
    .groups = GROUP_EXPORT,
    .most_files = 1,
    .run = examples,
};
