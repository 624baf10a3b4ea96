#include "cli/terminal.h"

#include <signal.h>
#include <stdarg.h>

#include "app/export.h"
#include "cli/command.h"
#include "platform/system.h"

/* In seconds. */
#define PATIENCE 0.5
#define REFRESH 0.1

/* These are global because a signal handler takes no context. */
static volatile sig_atomic_t interrupted;
static double next_report;
static bool progress_shown;

static void note_interrupt(UNUSED int signal)
{
    interrupted = 1;
}

static void clear_progress(void)
{
    if (progress_shown) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
    progress_shown = false;
}

static bool report(UNUSED void *context, const char *activity, double done)
{
    if (!activity) {
        clear_progress();
    } else if (system_clock() >= next_report) {
        next_report = system_clock() + REFRESH;
        const Label share = isnan(done) ? (Label){""} : label_format(" %3.0f %%", 100 * done);
        fprintf(stderr, "\r%s%s (Ctrl-C stops)\033[K", activity, share.text);
        fflush(stderr);
        progress_shown = true;
    }
    return !interrupted;
}

Progress terminal_progress(void)
{
    system_catch_interrupt(note_interrupt);
    next_report = system_is_terminal(stderr) ? system_clock() + PATIENCE : INFINITY;
    return (Progress){report, NULL};
}

bool terminal_interrupted(void)
{
    return interrupted;
}

void terminal_note(const char *format, ...)
{
    clear_progress();
    fflush(stdout);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    fflush(stderr);
}

void terminal_note_written(const char *path)
{
    terminal_note("wrote %s", path);
}

void terminal_warn(const char *source, const Warnings *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        terminal_note("warning: %s%s%s", source ? source : "", source ? ": " : "",
                      warnings->items[i]);
}

/* Prints all but the closing brace. */
static void print_members(cJSON *object, const Options *options, const Warnings *warnings)
{
    clear_progress();
    cJSON *list = cJSON_AddArrayToObject(object, "warnings");
    json_append_texts(list, &options->warnings);
    json_append_texts(list, warnings);
    char *text = cJSON_Print(object);
    fwrite(text, 1, strlen(text) - strlen("\n}"), stdout);
    cJSON_free(text);
    cJSON_Delete(object);
}

void terminal_print_json(cJSON *object, const Options *options, const Warnings *warnings)
{
    print_members(object, options, warnings);
    puts("\n}");
}

void terminal_print_json_list(cJSON *object, const JsonList *list, const Options *options,
                              const Warnings *warnings)
{
    print_members(object, options, warnings);
    printf(",\n\t\"%s\":\t[", list->key);
    for (size_t i = 0; i < list->count; i++) {
        cJSON *item = list->make_item(list->context, i);
        char *text = cJSON_PrintUnformatted(item);
        printf("%s\n\t\t%s", i > 0 ? "," : "", text);
        cJSON_free(text);
        cJSON_Delete(item);
    }
    puts("\n\t]\n}");
}

void terminal_print_cell(const char *text, size_t width)
{
    clear_progress();
    const size_t used = text_width(text);
    printf("%s%*s", text, (int)(used < width ? width - used : width > 0), "");
}

void memory_exhausted(void)
{
    export_abandon();
    terminal_note("sharkfin: out of memory; close other programs, or ask for less at once");
    _Exit(STATUS_BAD_INPUT);
}
