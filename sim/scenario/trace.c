/* A scenario's source when it is a trace: one channel of a capture. */

#include "base/number.h"
#include "base/path.h"
#include "formats/pick.h"
#include "formats/read/read.h"
#include "scenario/sections.h"
#include "source/levels.h"

/* What the command line says comes before what the scenario does. */
static bool gather_options(const Field *source, const ReadOptions *given, ReadOptions *options,
                           Label *texts)
{
    *options = (ReadOptions){0};
    for (const char *const *key = read_option_keys; *key; key++) {
        const Field field = field_member(source, *key);
        if (!field.value)
            continue;
        if (!cJSON_IsString(field.value) && !cJSON_IsNumber(field.value))
            return FIELD_FAIL(&field, "write a number or text here");
        Label *text = &texts[key - read_option_keys];
        *text = cJSON_IsString(field.value) ? label_format("%s", field.value->valuestring)
                                            : number_label(field.value->valuedouble);
        if (!read_options_set(options, *key, text->text, field.error))
            return field_locate(&field), false;
    }
    if (given)
        read_options_overlay(options, given);
    return true;
}

static bool load_capture(const Field *source, const Origin *origin, Scenario *scenario)
{
    const Field file = field_member(source, "file");
    if (origin->capture) {
        scenario->source_path = text_copy(origin->path);
        scenario->capture = *origin->capture;
        *origin->capture = (Capture){0};
        return true;
    }
    char *name = NULL;
    ReadOptions options;
    Label texts[READ_OPTION_COUNT]; /* which the options point into */
    if (!gather_options(source, origin->reading, &options, texts) ||
        !field_required(&file, "\"trace.vcd\"") || !field_path(&file, &name))
        return false;
    /* A path from the command line is relative to where the user is, not to the scenario. */
    scenario->source_path = path_beside(json_line(file.value) > 0 ? origin->path : "", name);
    free(name);

    Input input;
    bool fine = input_open(&input, scenario->source_path, origin->progress, file.error);
    if (fine) {
        fine = capture_read(&input, &options, &scenario->capture, file.error);
        input_close(&input);
    }
    if (!fine)
        field_locate(&file);
    return fine;
}

static bool threshold(const Field *source, Scenario *scenario)
{
    const Channel *channel = scenario->channel;
    const Circuit *circuit = &scenario->circuit;
    const Range range = wave_summarise(&channel->wave).range;
    if (range_is_empty(range))
        return FAIL(source->error, "%s has no samples; pick another signal", channel->name);
    const Levels levels = levels_find(&channel->wave, range);
    const bool traced = levels_trace(&channel->wave, levels.volts, &scenario->trace);
    Numbers edges = scenario->trace.edges;
    if (!capture_keep(&scenario->capture, &edges, source->error) || !traced)
        return FAIL_MEMORY(source->error);

    const Label low = quantity_label_symbol(levels.volts.min, channel->unit, 3);
    const Label high = quantity_label_symbol(levels.volts.max, channel->unit, 3);
    const double miss = fabs(levels.volts.min - circuit->pins[0].low) +
                        fabs(levels.volts.max - circuit->pins[0].high);
    if (!levels.two_level)
        warnings_add(&scenario->warnings,
                     "%s has no two clear levels, so it is cut halfway between %s and %s",
                     channel->name, low.text, high.text);
    else if (!field_member(source, "high").value && miss > 0.1 * circuit_swing(circuit))
        warnings_add(&scenario->warnings,
                     "%s swings from %s to %s, but only its edges are used: the pin is %s to %s "
                     "unless you set source.low and source.high",
                     channel->name, low.text, high.text,
                     quantity_brief(circuit->pins[0].low, UNIT_VOLT).text,
                     quantity_brief(circuit->pins[0].high, UNIT_VOLT).text);
    return true;
}

static bool take_channel(const Field *source, const char *wanted, Scenario *scenario)
{
    Error *error = source->error;
    const Channel *channel;
    if (!(wanted ? capture_pick(&scenario->capture, wanted, &channel, error)
                 : capture_pick_changing(&scenario->capture, &channel, error)))
        return false;
    scenario->channel = channel;
    scenario->trace = channel->trace;
    if (channel->kind == CHANNEL_ANALOG && !threshold(source, scenario))
        return false;
    const double length = scenario_source_length(scenario);
    if (length < TIME_RANGE.min)
        return FAIL(error, "no time passes in it; record for longer");
    if (length > TIME_RANGE.max)
        return FAIL(error, "it lasts over %g s; check the unit of its times", TIME_RANGE.max);

    if (channel->lapses > 0)
        warnings_add(&scenario->warnings,
                     "%s goes to x or z %zu time%s, and is taken to keep its "
                     "last level meanwhile",
                     channel->name, channel->lapses, plural(channel->lapses));
    if (scenario->trace.edges.count == 0)
        warnings_add(&scenario->warnings, "%s never changes", channel->name);
    return true;
}

bool read_trace(const Field *source, const Origin *origin, Scenario *scenario)
{
    const Field signal = field_member(source, "signal");
    char *wanted = NULL;
    bool inverted = false;
    const bool loaded = field_text(&signal, &wanted) &&
                        field_flag(MEMBER(source, "invert"), &inverted) &&
                        load_capture(source, origin, scenario);
    const bool taken = loaded && take_channel(source, wanted, scenario);
    scenario->trace.starts_high ^= inverted;
    free(wanted);
    if (loaded && !taken) {
        error_locate(source->error, "%s", scenario->source_path);
        if (!origin->capture)
            field_locate(&signal);
    }
    warnings_add_all(&scenario->warnings, scenario->source_path, &scenario->capture.warnings);
    return taken;
}
