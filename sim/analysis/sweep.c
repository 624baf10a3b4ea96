#include "analysis/sweep.h"

#include "analysis/mapped.h"
#include "circuit/steady.h"
#include "scenario/override.h"
#include "scenario/read.h"

static bool work_out(Scenario *scenario, Range times, const Progress *progress, SweepPoint *point,
                     Error *error)
{
    const bool fixed = scenario_is_fixed_pwm(scenario);
    const Mapping *mapping = &scenario->mapping;
    Engine engine = scenario_engine(scenario);
    const PeriodTiming timing = engine_timing(&engine);
    const double duration = fixed ? scenario->pwm.period : scenario->duration;
    const Range window = range_overlap((Range){0, duration}, fixed ? MAPPING_UNLIMITED : times);
    if (fixed)
        engine.modes = ladder_steady_state(&engine.ladder, timing, 0);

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
        fixed && mapped.limited == 0
            ? mapping_apply(mapping, steady_mean(&scenario->circuit, timing.t1 / duration))
            : mapped.mean,
        range_width(mapped.range),
        fixed && engine.ladder.order == 1 && mapped.limited == 0
            ? gain * steady_small_ripple(&engine.ladder, timing)
            : NAN,
        scenario_settling(scenario, &engine.ladder),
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
           work_out(scenario, sweep->times, origin->progress, &sweep->points[index], error);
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
