#include "json/json.h"

#include <math.h>

#include "base/number.h"
#include "json/syntax.h"

static void *allocate(size_t size)
{
    void *block = malloc(size);
    if (!block)
        memory_exhausted();
    return block;
}

void json_initialise(void)
{
    cJSON_InitHooks(&(cJSON_Hooks){allocate, free});
}

bool json_recognise(Slice head)
{
    head = slice_trim(head);
    if (slice_skip(&head, "[")) /* unlike a heading such as "[s],CH1[V]" */
        return slice_starts(slice_trim(head), "{") || slice_starts(slice_trim(head), "\"") ||
               slice_starts(slice_trim(head), "/") || slice_equals(slice_trim(head), "]");
    if (slice_skip(&head, "{")) /* unlike a row such as "{0, 1.5}," */
        return !is_digit(*slice_trim(head).at) || !slice_find(slice_cut(&head, '\n'), "}");
    return slice_starts(head, "/*") ||
           (slice_starts(head, "//") && memchr(head.at, '{', slice_length(head)));
}

/* cJSON keeps no positions, but its values come in the order of the text. The line is stored in
 * `valueint`, which cJSON has deprecated and which nothing here reads as a value. */
static void note_lines(cJSON *value, const JsonLines *lines, size_t *next)
{
    value->valueint = lines && *next < lines->count ? lines->items[(*next)++] : 0;
    for (cJSON *child = value->child; child; child = child->next)
        note_lines(child, lines, next);
}

size_t json_line(const cJSON *value)
{
    return (size_t)value->valueint;
}

void json_set_line(cJSON *value, size_t line)
{
    value->valueint = (int)line;
}

void json_forget_lines(cJSON *value)
{
    note_lines(value, NULL, NULL);
}

static cJSON *parse(Slice bytes, bool from_file, Error *error)
{
    char *text = slice_decode(bytes);
    JsonLines lines = {0};
    cJSON *root = NULL;
    if (json_make_plain(text, &lines, error)) {
        root = cJSON_ParseWithOpts(text, NULL, true);
        if (!root) /* the syntax is known to be good */
            memory_exhausted();
        note_lines(root, from_file ? &lines : NULL, &(size_t){0});
    }
    free(lines.items);
    free(text);
    return root;
}

cJSON *json_parse(const char *text, Error *error)
{
    return parse(slice_of(text), false, error);
}

cJSON *json_read(Input *input, Error *error)
{
    char *text;
    size_t length;
    if (!input_read_all(input, JSON_SIZE_LIMIT, &text, &length, error))
        return NULL;
    while (length > 0 && (text[length - 1] == '\0' || text[length - 1] == '\x1a'))
        length--;

    Error cause;
    cJSON *root = NULL;
    if (memchr(text, '\0', length))
        error_set(error, "%s: it holds bytes that are not text; save it as UTF-8", input->name);
    else if (!(root = parse((Slice){text, text + length}, true, &cause)))
        error_set(error, "%s:%s", input->name, cause.message);
    free(text);
    return root;
}

cJSON *json_read_file(const char *path, Error *error)
{
    Input input;
    if (!input_open(&input, path, NULL, error))
        return NULL;
    cJSON *root = json_read(&input, error);
    input_close(&input);
    return root;
}

cJSON *json_number(double value)
{
    /* cJSON's own printing accepts 15 figures if they come within an ulp or so. */
    return isfinite(value) ? cJSON_CreateRaw(number_label(value + 0.0).text) : cJSON_CreateNull();
}

void json_add_number(cJSON *object, const char *key, double value)
{
    cJSON_AddItemToObject(object, key, json_number(value));
}

void json_append_texts(cJSON *list, const Names *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        cJSON_AddItemToArray(list, cJSON_CreateString(texts->items[i]));
}

cJSON *json_append_object(cJSON *list)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}
