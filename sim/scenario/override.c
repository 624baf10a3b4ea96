#include "scenario/override.h"

#include "base/number.h"
#include "scenario/sections.h"

static cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static void put(cJSON *object, const char *key, cJSON *value)
{
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    cJSON_AddItemToObject(object, key, value);
}

/* Only what the file says gives way. Options that contradict each other are left to be refused. */
static bool from_file(const cJSON *source, const char *key)
{
    const cJSON *value = member(source, key);
    return value && json_line(value) > 0;
}

static void drop(cJSON *source, const char *key)
{
    if (from_file(source, key))
        cJSON_DeleteItemFromObjectCaseSensitive(source, key);
}

/* A value worked out from the file still counts as the file's. */
static void put_derived(cJSON *source, const char *key, double value)
{
    cJSON *number = cJSON_CreateNumber(value);
    json_set_line(number, json_line(source));
    put(source, key, number);
}

/* Restates t1 and t2 as a period and a duty, so that one of those can change alone. */
static void restate_as_duty(cJSON *source)
{
    Error unused;
    const Field field = field_root(source, NULL, &unused);
    const Range allowed = {0, TIME_RANGE.max};
    PeriodTiming timing = {0};
    if (!from_file(source, "t1") || !from_file(source, "t2") ||
        !field_quantity(MEMBER(&field, "t1"), UNIT_SECOND, allowed, &timing.t1) ||
        !field_quantity(MEMBER(&field, "t2"), UNIT_SECOND, allowed, &timing.t2) ||
        timing_period(timing) <= 0)
        return;
    drop(source, "t1");
    drop(source, "t2");
    put_derived(source, "period", timing_period(timing));
    put_derived(source, "duty", timing.t1 / timing_period(timing));
}

/* The reverse. What cannot be restated, such as a script, just gives way. */
static void restate_as_times(cJSON *source)
{
    Error unused;
    const Field field = field_root(source, NULL, &unused);
    Circuit circuit = circuit_make();
    Pwm pwm = {0};
    if (from_file(source, "duty") &&
        field_quantity(MEMBER(&field, "high"), UNIT_VOLT, VOLTAGE_RANGE, &circuit.pins[0].high) &&
        field_quantity(MEMBER(&field, "low"), UNIT_VOLT, VOLTAGE_RANGE, &circuit.pins[0].low) &&
        read_level(MEMBER(&field, "duty"), &circuit, &pwm.duty) && read_period(&field, &pwm)) {
        put_derived(source, "t1", pwm.duty * pwm.period);
        put_derived(source, "t2", (1 - pwm.duty) * pwm.period);
    }
    drop(source, "period");
    drop(source, "frequency");
    drop(source, "duty");
    drop(source, "script");
}

static void make_way(cJSON *source, const char *key)
{
    static const char *const rivals[][2] = {
        {"period", "frequency"},
        {"frequency", "period"},
        {"duty", "script"},
        {"script", "duty"},
    };
    if (strcmp(key, "t1") == 0 || strcmp(key, "t2") == 0)
        restate_as_times(source);
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        if (strcmp(key, rivals[i][0]) == 0) {
            restate_as_duty(source);
            drop(source, rivals[i][1]);
        }
    }
}

static bool set(cJSON *node, Slice path, const cJSON *value, Error *error);

static bool set_in_list(cJSON *list, Slice path, const cJSON *value, Error *error)
{
    Slice rest = path;
    double index;
    if (!number_parse(slice_cut(&rest, '.'), '.', &index)) {
        for (cJSON *item = list->child; item; item = item->next)
            if (!set(item, path, value, error))
                return false;
        return true;
    }
    const int count = cJSON_GetArraySize(list);
    if (index < 0 || index >= count || index != floor(index))
        return FAIL(error, "the list has %d item%s, counted from 0, so there is no item %g", count,
                    plural((size_t)count), index);
    if (slice_is_empty(rest))
        return cJSON_ReplaceItemInArray(list, (int)index, cJSON_Duplicate(value, true));
    return set(cJSON_GetArrayItem(list, (int)index), rest, value, error);
}

static bool is_keyed_by_pin(const cJSON *object)
{
    const Slice name = slice_of(object->string ? object->string : "");
    return slice_equals(name, "digital") || slice_equals(name, "buttons");
}

static bool set(cJSON *node, Slice path, const cJSON *value, Error *error)
{
    if (cJSON_IsArray(node))
        return set_in_list(node, path, value, error);
    if (!cJSON_IsObject(node))
        return FAIL(error, "a plain value has no \"%.*s\" inside it; shorten the key",
                    SLICE_ARGS(path));

    const Slice first = slice_cut(&path, '.');
    const Label key = label_format("%.*s", SLICE_ARGS(first));
    if (is_digit(key.text[0]) && !is_keyed_by_pin(node)) { /* a lone stage is a list of one */
        if (strcmp(key.text, "0") != 0 || slice_is_empty(path))
            return FAIL(error, "there is one item here, not a list; leave out \"%s.\"", key.text);
        return set(node, path, value, error);
    }
    if (slice_is_empty(path)) {
        put(node, key.text, cJSON_Duplicate(value, true));
        return true;
    }
    if (!member(node, key.text) || cJSON_IsNull(member(node, key.text)))
        put(node, key.text, cJSON_CreateObject());
    return set(member(node, key.text), path, value, error);
}

cJSON *scenario_first_source(const cJSON *root)
{
    const cJSON *sources = member(root, "sources");
    return cJSON_IsObject(sources) ? sources->child : member(root, "source");
}

/* A part is text, whose value follows its name and two nodes. */
static bool set_part(cJSON *parts, const char *name, const cJSON *value, Error *error)
{
    for (cJSON *part = parts->child; part; part = part->next) {
        Slice rest = slice_of(cJSON_IsString(part) ? part->valuestring : "");
        if (!slice_is(slice_word(&rest), name))
            continue;
        if (!cJSON_IsString(value) && !cJSON_IsNumber(value))
            return FAIL(error, "give a value, such as 22k");
        slice_word(&rest);
        slice_word(&rest);
        char *text = text_format("%.*s %s", (int)(rest.at - part->valuestring), part->valuestring,
                                 cJSON_IsString(value) ? value->valuestring
                                                       : number_label(value->valuedouble).text);
        cJSON_ReplaceItemViaPointer(parts, part, cJSON_CreateString(text));
        free(text);
        return true;
    }
    return FAIL(error, "the circuit has no part called \"%.20s\"", name);
}

static bool set_in_source(cJSON *source, Slice key, const cJSON *value, Error *error)
{
    if (!cJSON_IsNull(value))
        make_way(source, key.at);
    return set(source, key, value, error);
}

/* The frequency of "source" is that of all the "sources". */
static bool set_anywhere(cJSON *root, Slice path, const cJSON *value, Error *error)
{
    cJSON *sources = member(root, "sources");
    cJSON *source = scenario_first_source(root);
    Slice key = path;
    if (cJSON_IsArray(member(root, "circuit")) && slice_skip(&key, "circuit.") &&
        !is_digit(*key.at))
        return set_part(member(root, "circuit"), key.at, value, error);

    key = path;
    const Slice section = slice_cut(&key, '.');
    if (slice_equals(section, "sources")) {
        const Slice name = slice_cut(&key, '.');
        source = member(sources, label_format("%.*s", SLICE_ARGS(name)).text);
    } else if (!slice_equals(section, "source")) {
        source = NULL;
    }
    if (!cJSON_IsObject(source) || slice_is_empty(key))
        return set(root, path, value, error);
    const bool for_all = sources && slice_equals(section, "source") &&
                         (slice_equals(key, "frequency") || slice_equals(key, "period"));
    bool done = true;
    for (; done && source; source = for_all ? source->next : NULL)
        done = set_in_source(source, key, value, error);
    return done;
}

bool scenario_set(cJSON *root, const char *path, const cJSON *value, Error *error)
{
    if (!*path || strlen(path) >= 200)
        return FAIL(error, "write a key such as source.duty before the value");
    cJSON *copy = cJSON_Duplicate(value, true);
    json_forget_lines(copy);
    const bool done = set_anywhere(root, slice_of(path), copy, error);
    cJSON_Delete(copy);
    return done;
}

bool scenario_override(cJSON *root, const char *path, const char *text, Error *error)
{
    const bool is_json = *text == '[' || *text == '{' || *text == '"' ||
                         strcmp(text, "true") == 0 || strcmp(text, "false") == 0 ||
                         strcmp(text, "null") == 0;
    char *decoded = slice_decode(slice_of(text));
    cJSON *value = is_json ? json_parse(decoded, error) : cJSON_CreateString(decoded);
    const bool done = value && scenario_set(root, path, value, error);
    free(decoded);
    cJSON_Delete(value);
    return done || FAIL_AT(error, "setting %.60s", path);
}

bool scenario_replace(cJSON *root, const char *path, const char *text, Error *error)
{
    for (cJSON *source = scenario_first_source(root); source && cJSON_IsObject(source);
         source = member(root, "sources") ? source->next : NULL) {
        if (json_line(source) == 0)
            json_set_line(source, 1);
        for (cJSON *item = source->child; item; item = item->next)
            if (json_line(item) == 0 && !cJSON_IsNull(item) && strcmp(item->string, "file") != 0)
                json_set_line(item, 1);
    }
    return scenario_override(root, path, text, error);
}

bool scenario_key_covers(const char *later, const char *earlier)
{
    Slice wide = slice_of(later);
    Slice narrow = slice_of(earlier);
    while (!slice_is_empty(wide)) {
        const Label wanted = label_format("%.*s", (int)strcspn(wide.at, "."), wide.at);
        Slice part = slice_cut(&narrow, '.');
        if (!is_digit(wanted.text[0]) && !slice_is_empty(part) && is_digit(*part.at))
            part = slice_cut(&narrow, '.'); /* a key of a list is set in every item */
        if (!slice_equals(part, wanted.text))
            return false;
        slice_cut(&wide, '.');
    }
    return true;
}
