/* The steps of a script. */
#include "scenario/sections.h"

static bool read_length(const Field *field, Step *step)
{
    const Field length = field_member(field, "for");
    return field_required(&length, "\"100ms\"") &&
           field_quantity(&length, UNIT_SECOND, TIME_RANGE, &step->length);
}

static bool read_hold(const Field *field, const Field *level, const LevelScale *scale, Step *step)
{
    return read_scaled_level(level, scale, &step->hold) && read_length(field, step);
}

static bool read_ramp(const Field *field, const Field *ends, const LevelScale *scale, Step *step)
{
    if (!cJSON_IsArray(ends->value) || cJSON_GetArraySize(ends->value) != 2)
        return FIELD_FAIL(ends, "this must be two levels, such as [0, 1]");
    const Field from = field_first(ends);
    const Field to = field_next(&from);
    return read_scaled_level(&from, scale, &step->ramp.from) &&
           read_scaled_level(&to, scale, &step->ramp.to) && read_length(field, step);
}

bool read_swing(const Field *field, const LevelScale *scale, Step *step)
{
    const Field amplitude = field_member(field, "amplitude");
    step->sine.mean = step->sine.amplitude =
        scale->kind == LEVELS_OF_DUTY ? 0.5 : range_middle(scale->volts);
    if (!read_scaled_level(MEMBER(field, "mean"), scale, &step->sine.mean) ||
        !read_level_span(&amplitude, scale, &step->sine.amplitude))
        return false;
    const double room = lesser(step->sine.mean, 1 - step->sine.mean);
    return scale->kind != LEVELS_OF_DUTY || step->sine.amplitude <= room + 1e-12 ||
           FIELD_FAIL(&amplitude,
                      "about a mean of %g, an amplitude of %g takes the duty outside "
                      "0 to 1; make it %g or less",
                      step->sine.mean, step->sine.amplitude, room);
}

static bool read_sine(const Field *field, const Field *pitch, const LevelScale *scale, Step *step)
{
    return field_quantity(pitch, UNIT_HERTZ, FREQUENCY_RANGE, &step->sine.frequency) &&
           read_swing(field, scale, step) && read_length(field, step);
}

static bool read_levels(UNUSED const Field *field, const Field *list, const LevelScale *scale,
                        Step *step)
{
    if (!field_list(list, "[0, 0.5, 1]"))
        return false;
    for (Field item = field_first(list); item.value; item = field_next(&item)) {
        double duty = 0;
        if (!read_scaled_level(&item, scale, &duty))
            return false;
        if (!ARRAY_PUSH(&step->levels, duty))
            return FAIL_MEMORY(list->error);
    }
    return true;
}

static bool read_repeat(const Field *field, const Field *times, const LevelScale *scale, Step *step)
{
    const Field steps = field_member(field, "steps");
    return field_whole(times, (Range){1, 1e12}, &step->repeat.times) &&
           field_required(&steps, "[{\"hold\": 0.5, \"for\": \"1ms\"}]") &&
           read_script(&steps, scale, &step->repeat.body);
}

/* The first key of each kind names it. */
static const struct {
    const char *keys[6];
    StepKind kind;
    LevelKind last_scale; /* that it suits */
    bool (*read)(const Field *field, const Field *named, const LevelScale *scale, Step *step);
} kinds[] = {
    {{"hold", "for"}, STEP_HOLD, LEVELS_OF_LOGIC, read_hold},
    {{"ramp", "for"}, STEP_RAMP, LEVELS_OF_VOLTS, read_ramp},
    {{"sine", "for", "mean", "amplitude"}, STEP_SINE, LEVELS_OF_VOLTS, read_sine},
    {{"levels"}, STEP_LEVELS, LEVELS_OF_DUTY, read_levels},
    {{"repeat", "steps"}, STEP_REPEAT, LEVELS_OF_LOGIC, read_repeat},
    {{"notes", "tempo", "gap", "mean", "amplitude"}, STEP_REPEAT, LEVELS_OF_DUTY, read_notes},
};

static void add_key(const char **keys, const char *key)
{
    while (key && *keys && strcmp(*keys, key) != 0)
        keys++;
    if (key)
        *keys = key;
}

/* A step of no kind most likely has a slip in the key that should name it. */
static bool fail_kindless(const Field *field)
{
    const char *every_key[COUNT_OF(kinds) * COUNT_OF(kinds[0].keys)] = {0};
    for (size_t rank = 0; rank < COUNT_OF(kinds[0].keys); rank++)
        for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
            add_key(every_key, kinds[kind].keys[rank]);
    if (!field_object(field, every_key))
        return false;
    error_set(field->error, "this step does not say what to do; give it one of");
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        error_append(field->error, "%s \"%s\"", kind ? "," : "", kinds[kind].keys[0]);
    field_locate(field);
    return false;
}

static bool read_step(const Field *field, const LevelScale *scale, Step *step)
{
    Field named = {0};
    size_t row = 0;
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        const Field candidate = field_member(field, kinds[kind].keys[0]);
        if (!candidate.value)
            continue;
        if (named.value)
            return FIELD_FAIL(field, "a step cannot be both \"%s\" and \"%s\"; make it two steps",
                              named.key, candidate.key);
        named = candidate;
        row = kind;
    }
    if (!named.value)
        return fail_kindless(field);
    if (scale->kind > kinds[row].last_scale)
        return FIELD_FAIL(&named, "an input's script cannot have this step; use hold%s or repeat",
                          scale->kind == LEVELS_OF_VOLTS ? ", ramp, sine" : "");
    step->kind = kinds[row].kind;
    return field_object(field, kinds[row].keys) && kinds[row].read(field, &named, scale, step);
}

bool read_script(const Field *field, const LevelScale *scale, Script *script)
{
    if (!field_list(field, "[{\"ramp\": [0, 1], \"for\": \"2s\"}]"))
        return false;
    script->steps = memory_allocate((size_t)cJSON_GetArraySize(field->value), sizeof(Step));
    for (Field item = field_first(field); item.value; item = field_next(&item))
        if (!read_step(&item, scale, &script->steps[script->count++]))
            return false;
    return true;
}

static size_t count_words(const cJSON *text)
{
    size_t count = 0;
    Slice rest = slice_of(cJSON_IsString(text) ? text->valuestring : "");
    while (!slice_is_empty(slice_word(&rest)))
        count++;
    for (const cJSON *part = text ? text->child : NULL; part; part = part->next)
        count += count_words(part);
    return count;
}

size_t count_steps(const cJSON *script)
{
    size_t count = 0;
    for (const cJSON *step = script ? script->child : NULL; step; step = step->next)
        count += 1 + count_words(cJSON_GetObjectItemCaseSensitive(step, "notes")) +
                 count_steps(cJSON_GetObjectItemCaseSensitive(step, "steps"));
    return count;
}
