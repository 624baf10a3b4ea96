
#include "app/load.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "platform/data.h"
#include "platform/output.h"
#include "platform/system.h"

typedef struct {
    const char *name;
    Label lab, title;
} Entry;

/* The title is a scenario's own, or the comment that a capture begins with. */
static bool read_entry(const char *name, Entry *entry, Error *error)
{
    char *path = data_find(DATA_EXAMPLES, name);
    Input input;
    const bool opened = input_open(&input, path ? path : name, NULL, error);
    if (opened) {
        Slice line = slice_of("");
        cJSON *json = json_recognise(input.unread) ? json_read(&input, error) : NULL;
        const char *title = cJSON_GetStringValue(cJSON_GetObjectItem(json, "title"));
        const char *lab = cJSON_GetStringValue(cJSON_GetObjectItem(json, "lab"));
        if (title)
            line = slice_of(title);
        else if (input_line(&input, &line))
            slice_skip(&line, "# ");
        *entry = (Entry){name, label_format("%s", lab ? lab : "more"),
                         label_format("%.*s", SLICE_ARGS(line))};
        cJSON_Delete(json);
        input_close(&input);
    }
    free(path);
    return opened;
}

/* The introduction, the numbered labs, and then the rest. */
static int by_lab(const void *a, const void *b)
{
    const Entry *entries[] = {a, b};
    Label keys[2];
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        keys[i] = label_format(
            "%.20s %.60s", strcmp(entries[i]->lab.text, "intro") == 0 ? "0" : entries[i]->lab.text,
            entries[i]->name);
    return strcmp(keys[0].text, keys[1].text);
}

static bool list(Error *error)
{
    Names names = data_names(DATA_EXAMPLES);
    Entry *entries = memory_allocate(names.count, sizeof *entries);
    bool fine = names.count > 0 ||
                FAIL(error, "the bundled files are missing; set SHARKFIN_DATA to their folder");
    for (size_t i = 0; fine && i < names.count; i++)
        fine = read_entry(names.items[i], &entries[i], error);
    if (fine)
        qsort(entries, names.count, sizeof *entries, by_lab);
    for (const Entry *entry = entries; fine && entry < entries + names.count; entry++) {
        terminal_print_cell(entry->name, 20);
        terminal_print_cell(is_digit(entry->lab.text[0])
                                ? label_format("Lab %.20s", entry->lab.text).text
                                : entry->lab.text,
                            9);
        puts(entry->title.text);
    }
    free(entries);
    names_free(&names);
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
