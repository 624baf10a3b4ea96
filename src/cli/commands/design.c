
#include "cli/reports/design.h"
#include "analysis/advice.h"
#include "analysis/design_rules.h"
#include "analysis/run.h"
#include "app/export.h"
#include "app/load.h"
#include "base/number.h"
#include "base/preferred.h"
#include "base/quantity.h"
#include "circuit/steady.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "scenario/override.h"
#include "scenario/read.h"
#include "scenario/save.h"
#include "scope/scope.h"
#include "scope/views/simulation.h"

typedef struct {
    DesignResult result;
    LoadedFile loaded;
    Scenario *scenario; /* with stand-ins for what is being designed, until that is known */
} DesignState;

static DutyScale scale_of(const Circuit *circuit, const Mapping *amplifier)
{
    const DutyScale filtered = {circuit_mean(circuit, 0), circuit_mean(circuit, 1)};
    if (!mapping_exists(amplifier))
        return filtered;
    return (DutyScale){mapping_line(amplifier, filtered.at_zero),
                       mapping_line(amplifier, filtered.at_one)};
}

static void choose_levels(DesignResult *result, double bins)
{
    result->nearest = (Fraction){.bins = bins};
    if (!result->has_volts)
        return;
    result->nearest = resolution_nearest(result->scale, result->volts, bins);
    result->coarsest = resolution_coarsest(result->scale, result->volts, result->precision);
}

static bool resolve(const Options *options, const Scenario *scenario, DesignResult *result,
                    Error *error)
{
    const Range reach = ripple_full_scale(&scenario->circuit, &scenario->mapping);
    if (range_width(reach) == 0)
        return FAIL(error, "the amplifier is held at a rail whatever the duty; change its offset");
    if (result->has_volts && (result->volts < reach.min || result->volts > reach.max))
        return FAIL(
            error, "--voltage: the circuit makes only %s to %s; ask for less, or give --high",
            quantity_brief(reach.min, UNIT_VOLT).text, quantity_brief(reach.max, UNIT_VOLT).text);
    if (options->precision == 0)
        return options->tick == 0 ||
               FAIL(error, "--tick goes with --precision, such as --precision 10mV");
    const double bins = resolution_bins(result->scale, options->precision);
    if (bins > RESOLUTION_BIN_LIMIT)
        return FAIL(error, "--precision: that takes %.3g bins, and the limit is %g; ask for less",
                    bins, RESOLUTION_BIN_LIMIT);
    choose_levels(result, bins);
    return true;
}

/* "10mV", "1%" of the mean, or "8bits" for one step of that many. */
static bool parse_ripple(const char *typed, DesignTarget *target, Error *error)
{
    Slice text = slice_trim(slice_of(typed));
    const char *bits = slice_find(text, "bit");
    double share;
    if (bits || slice_ends(text, "%")) {
        text.end = bits ? bits : text.end - 1;
        if (!quantity_parse(text, UNIT_NONE, &share, error))
            return FAIL(error, "cannot read \"%s\"; write it like 10mV, 1%% or 8bits", typed);
        target->ripple_unit = bits ? RIPPLE_OF_FULL_SCALE : RIPPLE_OF_MEAN;
        target->ripple = share = bits ? exp2(-share) : share / 100;
    } else if (quantity_parse(text, UNIT_VOLT, &target->ripple, error)) {
        share = target->ripple / range_width(ripple_full_scale(&target->pin, &target->amplifier));
    } else {
        return false;
    }
    return (share >= 1e-9 && share < 1) ||
           FAIL(error,
                "%s is out of range; ask for less than the output's whole swing, and over a "
                "billionth of it, such as 10mV",
                typed);
}

static DutyRule duty_rule(const Options *options)
{
    if (options_given(options, "voltage"))
        return DUTY_FOR_VOLTAGE;
    const bool given = request_overrides(&options->request, "source.duty") ||
                       request_overrides(&options->request, "source.t1") ||
                       request_overrides(&options->request, "source.t2");
    return given ? DUTY_GIVEN : DUTY_WORST;
}

static bool make_target(const Options *options, const Scenario *scenario, DesignResult *result,
                        Error *error)
{
    const double swing = circuit_swing(&scenario->circuit);
    double series = PREFERRED_USUAL;
    if (options->series &&
        (!slice_starts(slice_of(options->series), "E") ||
         !number_parse(slice_of(options->series + 1), '.', &series) || fabs(series) > 1000 ||
         series != floor(series) || !preferred_is_series((int)series)))
        return FAIL(error, "--series: choose E3, E6, E12, E24, E48 or E96");
    if (options->stages > DESIGN_STAGE_LIMIT)
        return FAIL(error, "--stages: choose from 1 to %d", DESIGN_STAGE_LIMIT);
    if (scenario->band.in_volts && scenario->band.size >= swing)
        return FAIL(error, "--band: it is wider than the pin's whole swing; give less");
    result->band = scenario_band_label(scenario);
    result->target = (DesignTarget){
        .pin = scenario->circuit,
        .amplifier = scenario->mapping,
        .period = scenario_period(scenario),
        .bins = scenario->pwm.bins,
        .duty_rule = duty_rule(options),
        .duty = pwm_round_duty(&scenario->pwm, scenario->pwm.duty),
        .voltage = options->voltage,
        .band = scenario->band.size / (scenario->band.in_volts ? swing : 1),
        .current = options->current,
        .droop = options->droop,
        .series = (int)series,
    };
    result->target.pin.dc_gain = 1;
    const double duty = result->target.duty;
    if (result->target.duty_rule != DUTY_WORST && (duty == 0 || duty == 1))
        return FAIL(error,
                    "at a duty of 0 or 100 %% there is no ripple to filter; leave the duty out");
    if (options->droop >= 1)
        return FAIL(error, "--droop: it must be below 100%%");
    return options->cutoff > 0 || parse_ripple(options->ripple, &result->target, error) ||
           FAIL_AT(error, "--ripple");
}

static void choose_filter(const Options *options, DesignResult *result)
{
    const size_t fixed = options->stages;
    if (options->cutoff > 0) {
        result->designs[0] = design_for_cutoff(&result->target, options->cutoff, false);
        if (options->active)
            result->designs[1] = design_for_cutoff(&result->target, options->cutoff, true);
        for (size_t i = 0; i < 2; i++)
            result->best = result->designs[i].found ? &result->designs[i] : result->best;
        result->met = result->best;
        return;
    }
    for (size_t stages = 1; stages <= DESIGN_KINDS; stages++) {
        Design *design = &result->designs[stages - 1];
        const bool is_active = stages > DESIGN_STAGE_LIMIT;
        const size_t order = is_active ? stages - DESIGN_STAGE_LIMIT + 1 : stages;
        if ((fixed == 0 || fixed == order) && (options->active || !is_active))
            *design = (is_active ? design_active : design_filter)(&result->target, order);
        if (design->found && (!result->best || design->settling < result->best->settling))
            result->best = design;
    }
    result->met = result->best && result->best->settling <= result->settle;
    const size_t fewest = fixed > 0 ? fixed : 1;
    if (!result->met)
        advice_give(&result->target,
                    result->best && circuit_is_ladder(&result->best->circuit)
                        ? result->best->circuit.stage_count
                        : fewest,
                    result->settle, &result->advice);
}

/* The search works from the steady state's formula. This has the engine get there from rest. */
static bool verify(const DesignResult *result, Error *error)
{
    const DesignTarget *target = &result->target;
    const Pin *pin = &target->pin.pins[0];
    const Source source = source_pwm((Pwm){target->period, .duty = result->best->ripple.duty});
    Network *network = design_network(&result->best->circuit);
    const double duration = target->period * (ceil(60 * network_tau(network) / target->period) + 1);
    const double rounding = 1e-14 * (fabs(pin->high) + fabs(pin->low));
    const double ripple = result->best->ripple.volts / mapping_gain(&target->amplifier);
    Run run;
    const bool ran = run_measure(engine_make(network, &source, (Start){0}), duration,
                                 run_last_period(target->period, duration), NULL, &run, error);
    network_free(network);
    return ran &&
           (fabs(range_width(run.measure.output) - ripple) <= 1e-6 * ripple + rounding ||
            FAIL(
                error,
                "the engine does not bear out the design's ripple; ask for less extreme a filter"));
}

static bool set(DesignState *work, const char *key, const char *text, Error *error)
{
    return scenario_replace(work->loaded.json, key, text, error);
}

static bool describe_again(const Job *job, DesignState *work)
{
    scenario_free(work->scenario);
    work->scenario = scenario_from_json(
        work->loaded.json, &(Origin){work->loaded.path, .progress = job->progress}, job->error);
    return work->scenario != NULL;
}

/* Sets the duty that gives the voltage asked for, if one was, through this circuit. */
static bool set_duty(DesignState *work, const Circuit *circuit, Error *error)
{
    if (!work->result.has_volts)
        return true;
    const double duty = ripple_duty_for(circuit, &work->scenario->mapping, work->result.volts);
    return set(work, "source.duty", label_format("%.12g%%", 100 * clamp(duty, 0, 1)).text, error);
}

/* Until a filter is chosen, one that takes nothing from the load stands in for it. */
#define NO_FILTER "{\"r\": 1e-6, \"c\": 1}"

/* The file and the options give the pin, the load and the amplifier; and the filter, unless that is
 * to be designed. Whatever else a scenario needs is made up. */
static bool load_pin(const Job *job, DesignState *work, bool *has_period)
{
    Origin origin;
    if (request_overrides(job->request, "filter"))
        return FAIL(job->error, "design chooses the filter itself; leave out --r and --c");
    if (!load_file(job->request, job->file_count ? job->files[0] : NULL, &work->loaded) ||
        !load_json(job->request, &work->loaded, &origin))
        return false;
    cJSON *json = work->loaded.json;
    const cJSON *source = cJSON_GetObjectItem(json, "source");
    if (!cJSON_IsObject(json) || cJSON_HasObjectItem(source, "file") || origin.capture ||
        origin.image || cJSON_HasObjectItem(json, "device") ||
        cJSON_HasObjectItem(json, "circuit") ||
        cJSON_IsObject(cJSON_GetObjectItem(source, "resistance")) ||
        cJSON_IsTrue(cJSON_GetObjectItem(source, "dither")) ||
        cJSON_IsTrue(cJSON_GetObjectItem(source, "invert")))
        return FAIL(job->error,
                    "%s: design needs a scenario of PWM into a filter, with no dither, inversion "
                    "or open drain; or leave the file out, and "
                    "give --frequency",
                    work->loaded.path ? work->loaded.path : "--set");
    const bool has_times = cJSON_HasObjectItem(source, "t1") || cJSON_HasObjectItem(source, "t2");
    const bool has_level =
        has_times || cJSON_HasObjectItem(source, "duty") || cJSON_HasObjectItem(source, "script");
    const bool keeps_filter =
        !job->options->ripple && job->options->cutoff == 0 && cJSON_HasObjectItem(json, "filter");
    *has_period = has_times || cJSON_HasObjectItem(source, "period") ||
                  cJSON_HasObjectItem(source, "frequency");
    return (*has_period || set(work, "source.period", "1ms", job->error)) &&
           (has_level || set(work, "source.duty", "50%", job->error)) &&
           (keeps_filter || set(work, "filter", NO_FILTER, job->error)) &&
           describe_again(job, work);
}

static bool apply_resolution(const Job *job, DesignState *work, bool has_period)
{
    const DesignResult *result = &work->result;
    const Fraction duty = result->nearest;
    Error *error = job->error;
    if (has_period == (result->tick > 0) && (!has_period || job->file_count == 0))
        return FAIL(error,
                    has_period
                        ? "--tick and the frequency both settle the period; give one of them"
                        : "a filter needs the PWM's frequency; give --frequency, such as 490");
    return (result->tick == 0 ||
            set(work, "source.period", quantity_text(duty.bins * result->tick, UNIT_SECOND).text,
                error)) &&
           (result->precision == 0 ||
            set(work, "source.bins", number_label(duty.bins).text, error)) &&
           set_duty(work, &work->scenario->circuit, error) && describe_again(job, work);
}

static bool write_scenario(const void *context, FILE *file, UNUSED Error *error)
{
    scenario_write(((const DesignState *)context)->loaded.json, file);
    return true;
}

static Scope open_scope(const void *context, bool interactive)
{
    return scope_open(simulation_open(((const DesignState *)context)->scenario), interactive);
}

static bool draw_up(const Job *job, DesignState *work)
{
    static const ExportFormat formats[] = {{".json", .write = write_scenario}};
    const Options *options = job->options;
    DesignResult *result = &work->result;
    bool has_period = false;
    if (options->cutoff > 0 &&
        (options->ripple || options->stages > 0 || isfinite(options->settle)))
        return FAIL(job->error,
                    "--cutoff settles the filter; leave out --ripple, --settle and --stages");
    if (!options->ripple && options->cutoff == 0 &&
        (options->precision == 0 || job->request->exports.count > 0))
        return FAIL(job->error, "say what is wanted: --ripple 10mV for a filter%s",
                    job->request->exports.count > 0 ? ", which -o then saves"
                                                    : ", or --precision 10mV for the bins");
    if (options_given(options, "voltage") && request_overrides(&options->request, "source.duty"))
        terminal_note("warning: --voltage settles the duty, so --duty does nothing");
    if (!load_pin(job, work, &has_period))
        return false;
    const Exporter exporter = {formats, COUNT_OF(formats), open_scope, .context = work};
    *result = (DesignResult){scale_of(&work->scenario->circuit, &work->scenario->mapping),
                             options->precision,
                             options->tick,
                             options_given(options, "voltage"),
                             options->voltage,
                             .has_filter = options->ripple || options->cutoff > 0,
                             .cutoff = options->cutoff,
                             .settle = options->settle,
                             .met = true};
    if (!export_check(job->request, &exporter) ||
        !resolve(options, work->scenario, result, job->error))
        return false;
    if (!result->has_filter)
        return true;
    const bool needs_period = result->cutoff == 0 || job->request->exports.count > 0;
    if ((needs_period && !apply_resolution(job, work, has_period)) ||
        !make_target(options, work->scenario, result, job->error))
        return false;
    choose_filter(options, result);
    if (result->best && result->precision > 0) { /* the load now takes its share */
        result->scale = scale_of(&result->best->circuit, &result->target.amplifier);
        choose_levels(result, result->nearest.bins);
    }
    if (!result->best || !result->met)
        return true;
    scenario_put_filter(work->loaded.json, &result->best->circuit);
    return (result->cutoff > 0 || verify(result, job->error)) &&
           set_duty(work, &result->best->circuit, job->error) &&
           set(work, "caption", "null", job->error) && describe_again(job, work) &&
           export_write(job->request, &exporter);
}

static Status design(const Job *job)
{
    DesignState work = {0};
    const bool done = draw_up(job, &work);
    const bool met = work.result.met;
    /* Warnings about the stand-in for a filter would mislead. */
    const bool designed = done && met && work.result.has_filter;
    const Warnings *warnings = designed ? &work.scenario->warnings : &(Warnings){0};
    if (done && job->options->json)
        terminal_print_json(design_json(&work.result), job->options, warnings);
    else if (done)
        design_print(&work.result);
    terminal_warn(NULL, warnings);
    if (done && !met && job->request->exports.count > 0)
        terminal_note("nothing is written, since the target is not met");
    names_free(&work.result.advice);
    scenario_free(work.scenario);
    loaded_free(&work.loaded);
    return status_of_target(done, met);
}

const Command design_command = {
    .name = "design",
    .arguments = "[FILE]",
    .summary = "choose parts for a ripple, or bins for a precision",
    .details =
        "With --ripple, chooses real parts for the filter that settles soonest, at the worst\n"
        "duty unless --duty or --voltage gives one. If there is none, it says what would do,\n"
        "and the exit status is 1. With --precision, says how many bins a period needs.\n"
        "A file gives the pin, its frequency, the load and the amplifier. --ripple, --voltage\n"
        "and --precision are of what comes out at the end.\n\n"
        "-o saves the scenario (.json), or its picture (.png, .svg, .pdf).",
    .examples = "  sharkfin design --frequency 490 --ripple 10mV --settle 500ms\n"
                "  sharkfin design --frequency 31.25k --ripple 8bits --load 100k -o dac.json\n"
                "  sharkfin design --frequency 490 --ripple 1mV --active\n"
                "  sharkfin design --cutoff 50Hz\n"
                "  sharkfin design --voltage 3.27V --precision 10mV --tick 20us",
    .groups = GROUP_SCENARIO | GROUP_DESIGN | GROUP_JSON | GROUP_EXPORT | GROUP_PICTURE,
    .most_files = 1,
    .run = design,
};
