#include <stdlib.h>

#include "analysis/steady.h"
#include "cli/report.h"

static void add_range(cJSON *object, Range range)
{
    json_add_number(object, "min", range.min);
    json_add_number(object, "max", range.max);
    json_add_number(object, "ripple", range_width(range));
}

static cJSON *pwm_json(const Periods *periods)
{
    if (periods->count == 0)
        return cJSON_CreateNull();
    /* A sum over a count may stray from its equal terms by a last digit. */
    const double period =
        clamp(periods->length.total / periods->count, periods->lengths.min, periods->lengths.max);
    const double t1 = clamp(periods->t1.total / periods->count, periods->t1s.min, periods->t1s.max);
    cJSON *pwm = cJSON_CreateObject();
    json_add_number(pwm, "periods", periods->count);
    json_add_number(pwm, "period", period);
    json_add_number(pwm, "period_min", periods->lengths.min);
    json_add_number(pwm, "period_max", periods->lengths.max);
    json_add_number(pwm, "t1", t1);
    json_add_number(pwm, "t1_min", periods->t1s.min);
    json_add_number(pwm, "t1_max", periods->t1s.max);
    json_add_number(pwm, "t2", period - t1);
    json_add_number(pwm, "frequency", 1 / period);
    json_add_number(pwm, "duty", t1 / period);
    return pwm;
}

static cJSON *steady_json(const Engine *engine)
{
    const Steady steady = steady_state(&engine->ladder, engine_rhythm(engine));
    cJSON *object = cJSON_CreateObject();
    json_add_number(object, "mean", steady.mean);
    json_add_number(object, "rms", steady.rms);
    add_range(object, steady.output);
    json_add_number(object, "settling", steady_settling(&engine->ladder, SETTLING_BAND));
    return object;
}

static cJSON *firmware_json(const Scenario *scenario)
{
    cJSON *object = cJSON_CreateObject();
    char *serial = serial_text(&scenario->firmware->serial, scenario->duration);
    json_add_number(object, "pin", (double)scenario->firmware->pin);
    cJSON_AddStringToObject(object, "serial", serial);
    free(serial);
    if (rhythm_period(scenario->intended) > 0) {
        cJSON *intended = cJSON_AddObjectToObject(object, "intended");
        json_add_number(intended, "period", rhythm_period(scenario->intended));
        json_add_number(intended, "t1", scenario->intended.t1);
    }
    return object;
}

cJSON *report_json(const Scenario *scenario, const Run *run)
{
    const Engine engine = scenario_engine(scenario);
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "title", scenario->title);
    json_add_number(root, "duration", run->duration);
    json_add_number(root, "edges", (double)run->edges);
    json_add_number(root, "tau", ladder_tau(&engine.ladder));

    cJSON *window = cJSON_AddObjectToObject(root, "window");
    json_add_number(window, "from", run->window.min);
    json_add_number(window, "to", run->window.max);

    cJSON *output = cJSON_AddObjectToObject(root, "output");
    json_add_number(output, "mean", measure_mean(&run->measure));
    json_add_number(output, "rms", measure_rms(&run->measure));
    add_range(output, run->measure.output);
    json_add_number(output, "final", run->final);

    cJSON_AddItemToObject(root, "pwm", pwm_json(&run->measure.periods));
    if (scenario_is_fixed_pwm(scenario))
        cJSON_AddItemToObject(root, "steady", steady_json(&engine));
    if (scenario->firmware)
        cJSON_AddItemToObject(root, "firmware", firmware_json(scenario));
    return root;
}
