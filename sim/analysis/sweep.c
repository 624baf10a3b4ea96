#include "analysis/sweep.h"

#include "analysis/mapped.h"
#include "circuit/steady.h"
#include "scenario/override.h"
#include "scenario/read.h"

bool sweep_point(Scenario *scenario, Range times, const Progress *progress, SweepPoint *point,
                 Error *error)
{
    const bool fixed = scenario_is_fixed_pwm(scenario);
    const Mapping *mapping = &scenario->mapping;
    Source sources[PIN_LIMIT];
    scenario_sources(scenario, &scenario->pwm, sources);
    const Engine engine = engine_make(scenario->network, sources,
                                      fixed ? (Start){.kind = START_STEADY} : scenario->start);
    const PeriodTiming timing = engine_timing(&engine);
    const double duration = fixed ? scenario->pwm.period : scenario->duration;
    Range window = range_overlap((Range){0, duration}, fixed ? MAPPING_UNLIMITED : times);
    if (fixed && !scenario->network->average->decays && !steady_of_engine(&engine).exists)
        return FAIL(error, "the circuit has no steady state to give figures for; use sharkfin run");
    if (!fixed && isinf(times.min) && scenario_is_constant(scenario))
        window.min = run_usual_window(scenario).min;

    Run run;
    Mapped mapped;
    if (!(range_width(window) > 0))
        return FAIL(error, "--from is not within the run; give a longer --duration");
    if (!run_measure(engine, duration, window, fixed ? NULL : progress, &run, error) ||
        !mapped_measure(engine, mapping, &run, fixed ? NULL : progress, &mapped, error) ||
        !run_firmware(scenario, duration, progress, error))
        return false;
    const double gain = mapping_gain(mapping);
    *point = (SweepPoint){
        fixed && mapped.limited == 0 && network_is_plain_filter(scenario->network)
            ? mapping_apply(mapping, circuit_mean(&scenario->circuit, timing.t1 / duration))
            : mapped.mean,
        range_width(mapped.range),
        fixed && circuit_is_one_stage(&scenario->circuit) && mapped.limited == 0
            ? gain * steady_small_ripple(engine.network, timing)
            : NAN,
        scenario_settling(scenario),
    };
    return true;
}

static void take_description(Sweep *sweep, const Scenario *scenario)
{
    for (size_t i = 0;
         i < scenario->warnings.count && sweep->warnings.count < WARNINGS_WORTH_READING; i++)
        if (!warnings_have_similar(&sweep->warnings, scenario->warnings.items[i]))
            warnings_add(&sweep->warnings, "%s", scenario->warnings.items[i]);
    if (sweep->title)
        return;
    sweep->title = text_copy(scenario->title);
    sweep->source_path = scenario->source_path ? text_copy(scenario->source_path) : NULL;
    sweep->unit = label_format("%s", mapping_unit(&scenario->mapping));
    sweep->band = scenario_band_label(scenario);
}

static bool fill_one(Sweep *sweep, const cJSON *json, const Origin *origin, size_t index,
                     Error *error)
{
    const size_t places[SWEEP_KEY_LIMIT] = {index % sweep->keys[0].count,
                                            index / sweep->keys[0].count};
    cJSON *varied = cJSON_Duplicate(json, true);
    bool fine = true;
    for (size_t k = 0; fine && k < fewer(sweep->key_count, SWEEP_KEY_LIMIT); k++)
        fine = scenario_override(varied, sweep->keys[k].name.text,
                                 sweep_key_text(&sweep->keys[k], places[k]).text, error);
    Scenario *scenario = fine ? scenario_from_json(varied, origin, error) : NULL;
    fine = scenario &&
           sweep_point(scenario, sweep->times, origin->progress, &sweep->points[index], error);
    if (fine)
        take_description(sweep, scenario);
    if (scenario && origin->capture) { /* it was only lent */
        *origin->capture = scenario->capture;
        scenario->capture = (Capture){0};
    }
    scenario_free(scenario);
    cJSON_Delete(varied);
    return fine;
}

bool sweep_fill(Sweep *sweep, const cJSON *json, const Origin *origin, Error *error)
{
    if ((double)sweep->keys[0].count * (double)sweep_curve_count(sweep) > SWEEP_POINT_LIMIT)
        return FAIL(
            error,
            "the two keys make over a million points, which is the limit; take fewer values");
    const size_t count = sweep->keys[0].count * sweep_curve_count(sweep);
    sweep->points = memory_allocate(count, sizeof *sweep->points);
    for (size_t i = 0; i < count; i++)
        if (!progress_report(origin->progress, "sweeping", (double)i / (double)count, error) ||
            !fill_one(sweep, json, origin, i, error))
            return false;
    return true;
}

void sweep_free(Sweep *sweep)
{
    free(sweep->points);
    free(sweep->title);
    free(sweep->source_path);
    names_free(&sweep->warnings);
}
