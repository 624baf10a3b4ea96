
#include "circuit/response.h"
#include "circuit/steady.h"
#include "cli/reports/run_text.h"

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

static cJSON *steady_json(const Scenario *scenario, const Engine *engine)
{
    const Steady steady = steady_of_engine(engine);
    if (!steady.exists)
        return cJSON_CreateNull();
    cJSON *object = cJSON_CreateObject();
    json_add_number(object, "mean", steady.mean);
    json_add_number(object, "rms", steady.rms);
    add_range(object, steady.output);
    json_add_number(object, "settling", scenario_settling(scenario));
    json_add_number(object, "overshoot", steady_overshoot(scenario->network));
    if (scenario_has_formula(scenario)) {
        const Charges charges = steady_charges(engine->network, engine_timing(engine));
        json_add_number(object, "a", charges.a);
        json_add_number(object, "d", charges.d);
    }
    return object;
}

static cJSON *corners_json(const Corners *corners)
{
    const struct {
        const char *key;
        Range range;
    } rows[] = {
        {"mean", corners->mean}, {"ripple", corners->ripple}, {"settling", corners->settling}};
    cJSON *object = cJSON_CreateObject();
    json_add_number(object, "corners", (double)corners->count);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        cJSON *row = cJSON_AddObjectToObject(object, rows[i].key);
        json_add_number(row, "min", rows[i].range.min);
        json_add_number(row, "max", rows[i].range.max);
    }
    return object;
}

static cJSON *firmware_json(const Scenario *scenario)
{
    cJSON *object = cJSON_CreateObject();
    char *serial = serial_text(&scenario->firmware->serial, scenario->duration);
    json_add_number(object, "pin", (double)scenario->firmware->pins[0].number);
    cJSON_AddStringToObject(object, "serial", serial);
    free(serial);
    if (timing_period(scenario->intended) > 0) {
        cJSON *intended = cJSON_AddObjectToObject(object, "intended");
        json_add_number(intended, "period", timing_period(scenario->intended));
        json_add_number(intended, "t1", scenario->intended.t1);
    }
    return object;
}

static cJSON *tracking_json(const Tracking *tracking)
{
    cJSON *object = cJSON_CreateObject();
    json_add_number(object, "band", tracking->band);
    json_add_number(object, "rms", tracking->rms);
    json_add_number(object, "max", tracking->worst);
    json_add_number(object, "pin_rms", tracking->pin_rms);
    cJSON *holds = cJSON_AddArrayToObject(object, "holds");
    for (const Hold *hold = tracking->holds; hold < tracking->holds + tracking->hold_count;
         hold++) {
        cJSON *item = json_append_object(holds);
        json_add_number(item, "level", hold->volts);
        json_add_number(item, "from", hold->times.min);
        json_add_number(item, "to", hold->times.max);
        json_add_number(item, "settling", hold->settled);
        json_add_number(item, "error", hold->end_error);
    }
    return object;
}

static cJSON *mapped_json(const Report *report, double tau)
{
    const Scenario *scenario = report->scenario;
    const DeviceKind kind = scenario->device.kind;
    cJSON *object = cJSON_CreateObject();
    json_add_number(object, "mean", report->mapped.mean);
    add_range(object, report->mapped.range);
    json_add_number(object, "final", report->mapped.final);
    json_add_number(object, kind ? "stalled" : "clipped", report->mapped.limited);
    if (!kind)
        return object;
    cJSON_AddStringToObject(object, "name", scenario->mapping.name.text);
    cJSON_AddStringToObject(object, "unit", scenario->mapping.unit.text);
    json_add_number(object, "t_r", tau);
    json_add_number(object, "ratio", scenario_period(scenario) / tau);
    cJSON_AddStringToObject(object, "smoothness",
                            device_smoothness(kind, scenario_period(scenario) / tau));
    if (kind == DEVICE_LED) {
        const Dimming dimming = report_dimming(report);
        json_add_number(object, "peak_current", dimming.peak_current);
        json_add_number(object, "mean_current", dimming.mean_current);
        json_add_number(object, "power", dimming.supplied);
        json_add_number(object, "efficiency", dimming.efficiency);
        json_add_number(object, "potentiometer", dimming.potentiometer);
        json_add_number(object, "potentiometer_power", dimming.potentiometer_heat);
    }
    return object;
}

cJSON *report_json(const Report *report)
{
    const Scenario *scenario = report->scenario;
    const Run *run = &report->run;
    const Engine engine = scenario_engine(scenario);
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "title", scenario->title);
    json_add_number(root, "duration", run->duration);
    json_add_number(root, "edges", (double)run->edges);
    json_add_number(root, "tau", network_tau(engine.network));

    json_add_number(root, "cutoff", response_summarise(scenario->network).cutoff);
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
        cJSON_AddItemToObject(root, "steady", steady_json(scenario, &engine));
    if (scenario->firmware)
        cJSON_AddItemToObject(root, "firmware", firmware_json(scenario));
    if (report->corners.count > 0)
        cJSON_AddItemToObject(root, "tolerance", corners_json(&report->corners));
    if (report->tracked)
        cJSON_AddItemToObject(root, "tracking", tracking_json(&report->tracking));
    if (mapping_exists(&scenario->mapping))
        cJSON_AddItemToObject(root, scenario->device.kind ? "device" : "amplifier",
                              mapped_json(report, network_tau(engine.network)));
    return root;
}
