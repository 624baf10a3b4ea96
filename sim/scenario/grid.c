#include "scenario/grid.h"

#include <stdlib.h>

#include "analysis/mapped.h"
#include "analysis/steady.h"
#include "scenario/override.h"

static bool work_out(Scenario *scenario, Range times, const Progress *progress, Outcome *outcome,
                     Error *error)
{
    const bool fixed = scenario_is_fixed_pwm(scenario);
    const Mapping *mapping = &scenario->mapping;
    Engine engine = scenario_engine(scenario);
    const Rhythm rhythm = engine_rhythm(&engine);
    const double duration = fixed ? scenario->pwm.period : scenario->duration;
    const Range window = range_overlap((Range){0, duration}, fixed ? MAPPING_UNLIMITED : times);
    if (fixed)
        engine.modes = ladder_steady_state(&engine.ladder, rhythm, 0);

    Run run;
    Mapped mapped;
    if (!(range_width(window) > 0))
        return FAIL(error, "--from is not within the run; give a longer --duration");
    if (!run_measure(engine, duration, window, fixed ? NULL : progress, &run, error) ||
        !mapped_measure(engine, mapping, &run, fixed ? NULL : progress, &mapped, error) ||
        !scenario_run_firmware(scenario, duration, progress, error))
        return false;
    const double gain = mapping_gain(mapping);
    *outcome = (Outcome){
        fixed && mapped.limited == 0
            ? mapping_apply(mapping, steady_mean(&scenario->circuit, rhythm.t1 / duration))
            : mapped.mean,
        range_width(mapped.range),
        fixed && engine.ladder.order == 1 && mapped.limited == 0
            ? gain * steady_small_ripple(&engine.ladder, rhythm)
            : NAN,
        scenario_settling(scenario, &engine.ladder),
    };
    return true;
}

static void take_description(Grid *grid, const Scenario *scenario)
{
    for (size_t i = 0;
         i < scenario->warnings.count && grid->warnings.count < WARNINGS_WORTH_READING; i++)
        if (!warnings_have_similar(&grid->warnings, scenario->warnings.items[i]))
            warnings_add(&grid->warnings, "%s", scenario->warnings.items[i]);
    if (grid->title)
        return;
    grid->title = text_copy(scenario->title);
    grid->source_path = scenario->source_path ? text_copy(scenario->source_path) : NULL;
    grid->unit = label_format("%s", mapping_unit(&scenario->mapping));
    grid->band = scenario_band_label(scenario);
}

static bool fill_one(Grid *grid, const cJSON *document, const Origin *origin, size_t index,
                     Error *error)
{
    const size_t places[GRID_KEY_LIMIT] = {index % grid->keys[0].count,
                                           index / grid->keys[0].count};
    cJSON *varied = cJSON_Duplicate(document, true);
    bool fine = true;
    for (size_t k = 0; fine && k < fewer(grid->key_count, GRID_KEY_LIMIT); k++)
        fine = scenario_override(varied, grid->keys[k].key.text,
                                 variation_text(&grid->keys[k], places[k]).text, error);
    Scenario *scenario = fine ? scenario_from_json(varied, origin, error) : NULL;
    fine = scenario &&
           work_out(scenario, grid->times, origin->progress, &grid->outcomes[index], error);
    if (fine)
        take_description(grid, scenario);
    if (scenario && origin->capture) { /* it was only lent */
        *origin->capture = scenario->capture;
        scenario->capture = (Capture){0};
    }
    scenario_free(scenario);
    cJSON_Delete(varied);
    return fine;
}

bool grid_fill(Grid *grid, const cJSON *document, const Origin *origin, Error *error)
{
    if ((double)grid->keys[0].count * (double)grid_curve_count(grid) > VARIATION_LIMIT)
        return FAIL(
            error,
            "the two keys make over a million points, which is the limit; take fewer values");
    const size_t count = grid->keys[0].count * grid_curve_count(grid);
    grid->outcomes = memory_allocate(count, sizeof *grid->outcomes);
    for (size_t i = 0; i < count; i++)
        if (!progress_report(origin->progress, "sweeping", (double)i / (double)count, error) ||
            !fill_one(grid, document, origin, i, error))
            return false;
    return true;
}

void grid_free(Grid *grid)
{
    free(grid->outcomes);
    free(grid->title);
    free(grid->source_path);
    names_free(&grid->warnings);
}
