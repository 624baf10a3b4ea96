#include "app/examples.h"

#include "platform/data.h"
#include "json/json.h"

/* The title is a scenario's own, or the comment that a capture begins with. */
static bool read_example(const char *name, Example *example, Error *error)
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
        *example = (Example){
            label_format("%s", name), label_format("%.*s", SLICE_ARGS(line)),
            label_format("%s%.20s", lab && is_digit(*lab) ? "Lab " : "", lab ? lab : "more")};
        cJSON_Delete(json);
        input_close(&input);
    }
    free(path);
    return opened;
}

/* The introduction, the numbered labs, the other groups, and then the rest. */
static Label sort_key(const Example *example)
{
    int rank = 1;
    if (strcmp(example->group.text, "intro") == 0)
        rank = 0;
    if (strcmp(example->group.text, "more") == 0)
        rank = 2;
    return label_format("%d%.24s %.60s", rank, example->group.text, example->name.text);
}

static int in_course_order(const void *a, const void *b)
{
    return strcmp(sort_key(a).text, sort_key(b).text);
}

bool examples_list(Examples *examples, Error *error)
{
    Names names = data_names(DATA_EXAMPLES);
    *examples = (Examples){memory_allocate(names.count, sizeof(Example)), names.count, names.count};
    bool fine = names.count > 0 ||
                FAIL(error, "the bundled files are missing; set SHARKFIN_DATA to their folder");
    for (size_t i = 0; fine && i < names.count; i++)
        fine = read_example(names.items[i], &examples->items[i], error);
    if (fine)
        qsort(examples->items, examples->count, sizeof(Example), in_course_order);
    names_free(&names);
    return fine;
}
