#include "json/field.h"

#include "base/number.h"
#include "base/spelling.h"

Field field_root(const cJSON *root, const char *file, Error *error)
{
    return (Field){.value = root, .file = file, .error = error};
}

Field field_member(const Field *object, const char *key)
{
    const cJSON *value = cJSON_GetObjectItemCaseSensitive(object->value, key);
    return (Field){cJSON_IsNull(value) ? NULL : value, object, key, 0, object->file, object->error};
}

Field field_first(const Field *list)
{
    return (Field){list->value->child, list, NULL, 0, list->file, list->error};
}

Field field_next(const Field *item)
{
    Field next = *item;
    next.value = item->value->next;
    next.index++;
    return next;
}

static void append_path(const Field *field, Error *path)
{
    if (!field->parent)
        return;
    append_path(field->parent, path);
    const char *dot = field->parent->parent ? "." : "";
    if (field->key)
        error_append(path, "%s%.60s", dot, field->key);
    else
        error_append(path, "%s%zu", dot, field->index);
}

void field_locate(const Field *field)
{
    Error path = {""};
    append_path(field, &path);
    if (field->parent)
        error_locate(field->error, "%s", path.message);
    if (!field->file)
        return;

    const Field *present = field;
    while (!present->value && present->parent)
        present = present->parent;
    const size_t line = present->value ? json_line(present->value) : 0;
    if (line > 0)
        error_locate(field->error, "%s:%zu", field->file, line);
    else
        error_locate(field->error, "%s, as overridden", field->file);
}

/* Ends an error about an unknown word with the nearest known one, or else with them all. */
static bool fail_unknown(const Field *field, const char *word, const char *const *known)
{
    Spelling spelling = {.typed = word};
    for (size_t i = 0; known[i]; i++)
        spelling_consider(&spelling, known[i]);
    if (!spelling_suggest(&spelling, field->error))
        for (size_t i = 0; known[i]; i++)
            error_append(field->error, "%s%s\"%s\"", i == 0 ? "; use " : "",
                         list_separator(i, i + 1 + (known[i + 1] != NULL), " or "), known[i]);
    field_locate(field);
    return false;
}

static size_t index_of(const char *word, const char *const *words)
{
    size_t index = 0;
    while (words[index] && strcmp(words[index], word) != 0)
        index++;
    return index;
}

bool field_object(const Field *field, const char *const *known)
{
    if (!cJSON_IsObject(field->value))
        return FIELD_FAIL(field, "this must be an object, such as {\"%s\": ...}", known[0]);
    for (const cJSON *value = field->value->child; value; value = value->next) {
        const Field member = {value, field, value->string, 0, field->file, field->error};
        if (!known[index_of(member.key, known)]) {
            error_set(field->error, "unknown key");
            return fail_unknown(&member, member.key, known);
        }
        const cJSON *first = cJSON_GetObjectItemCaseSensitive(field->value, member.key);
        if (first != value)
            return FIELD_FAIL(&member, "duplicate key, first given on line %zu; keep one of them",
                              json_line(first));
    }
    return true;
}

bool field_list(const Field *field, const char *example)
{
    return (cJSON_IsArray(field->value) && field->value->child) ||
           FIELD_FAIL(field, "this must be a list of at least one item, such as %s", example);
}

bool field_required(const Field *field, const char *example)
{
    return field->value ||
           FIELD_FAIL(field, "this is missing; add \"%s\": %s", field->key, example);
}

void field_warn_of_nulls(const Field *field, Warnings *warnings)
{
    if (cJSON_IsNull(field->value) && field->key && json_line(field->value) > 0) {
        error_set(field->error, "null counts as leaving the key out, so its default is used; give "
                                "a value, or remove the key");
        field_locate(field);
        warnings_add(warnings, "%s", field->error->message);
    }
    for (Field item = field_first(field); item.value && warnings->count < WARNINGS_WORTH_READING;
         item = field_next(&item)) {
        item.key = cJSON_IsObject(field->value) ? item.value->string : NULL;
        field_warn_of_nulls(&item, warnings);
    }
}

static bool check_range(const Field *field, double value, Unit unit, Range allowed)
{
    if (value >= allowed.min && value <= allowed.max)
        return true;
    if (value <= 0 && allowed.min >= 0)
        return FIELD_FAIL(field, "%s is not possible; it must be %s zero",
                          quantity_brief(value, unit).text, allowed.min > 0 ? "above" : "at least");
    return FIELD_FAIL(field, "%s is out of range; it must be from %s to %s",
                      quantity_brief(value, unit).text, quantity_brief(allowed.min, unit).text,
                      quantity_brief(allowed.max, unit).text);
}

bool field_quantity(const Field *field, Unit unit, Range allowed, double *value)
{
    if (!field->value)
        return true;
    if (cJSON_IsNumber(field->value)) {
        *value = field->value->valuedouble;
    } else if (!cJSON_IsString(field->value)) {
        return FIELD_FAIL(field, "this must be %s, such as \"%s\"", unit_noun(unit),
                          unit_example(unit));
    } else if (!quantity_parse(slice_of(field->value->valuestring), unit, value, field->error)) {
        field_locate(field);
        return false;
    }
    return check_range(field, *value, unit, allowed);
}

bool field_whole(const Field *field, Range allowed, double *value)
{
    return field_quantity(field, UNIT_NONE, allowed, value) &&
           (*value == floor(*value) ||
            FIELD_FAIL(field, "%s is not a whole number; round it", number_label(*value).text));
}

bool field_flag(const Field *field, bool *flag)
{
    if (!field->value)
        return true;
    *flag = cJSON_IsTrue(field->value);
    return cJSON_IsBool(field->value) ||
           FIELD_FAIL(field, "this must be true or false, without quotes");
}

bool field_path(const Field *field, char **path)
{
    if (!field->value)
        return true;
    if (!cJSON_IsString(field->value) && !cJSON_IsNumber(field->value))
        return FIELD_FAIL(field, "this must be text in double quotes");
    free(*path);
    *path = text_copy(cJSON_IsString(field->value) ? field->value->valuestring
                                                   : number_label(field->value->valuedouble).text);
    return true;
}

bool field_text(const Field *field, char **text)
{
    const bool read = field_path(field, text);
    if (read && field->value)
        text_make_printable(*text);
    return read;
}

bool field_choice(const Field *field, const char *const *words, size_t *choice)
{
    if (!field->value)
        return true;
    const char *word = cJSON_IsString(field->value) ? field->value->valuestring : "";
    *choice = index_of(word, words);
    if (words[*choice])
        return true;
    error_set(field->error, *word ? "\"%.60s\" is not known" : "this must be a word%s", word);
    return fail_unknown(field, word, words);
}

bool field_version(const Field *root, const char *what, int latest)
{
    const Field field = field_member(root, "version");
    double version = latest;
    if (!field_whole(&field, (Range){1, 1e9}, &version))
        return false;
    return version <= latest || FIELD_FAIL(&field,
                                           "this %s is version %.0f, but sharkfin " SHARKFIN_VERSION
                                           " reads only version %d; install a newer sharkfin",
                                           what, version, latest);
}
