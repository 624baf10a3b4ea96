#include "scenario/read.h"

#include "base/path.h"
#include "base/preferred.h"
#include "circuit/steady.h"
#include "scenario/sections.h"

/* A part that the stage holds already need not be given. */
static bool read_stage(const Field *field, Stage *stage)
{
    static const char *const keys[] = {"r", "c", NULL};
    const Field r = field_member(field, "r");
    const Field c = field_member(field, "c");
    return field_object(field, keys) &&
           (stage->r > 0 || field_required(&r, "\"10k\", or give --r 10k")) &&
           (stage->c > 0 || field_required(&c, "\"100nF\", or give --c 100nF")) &&
           field_quantity(&r, UNIT_OHM, RESISTANCE_RANGE, &stage->r) &&
           field_quantity(&c, UNIT_FARAD, CAPACITANCE_RANGE, &stage->c);
}

/* A trace or firmware given alone begins with this. */
#define DEFAULT_STAGE ((Stage){10e3, 1e-6})

/* Its capacitor then makes τ up to ten periods, so that the ripple shows, and short enough for
 * firmware's usual run; but a closed loop has to have its filter before it can have a period. */
static void fit_default_filter(const Field *root, Scenario *scenario)
{
    const Field filter = field_member(root, "filter");
    const double tau = lesser(10 * scenario_period(scenario), scenario->firmware ? 0.2 : INFINITY);
    const double c = preferred_down_125(tau / DEFAULT_STAGE.r);
    if (!scenario->device.kind && !cJSON_IsArray(filter.value) &&
        !field_member(&filter, "c").value &&
        !(scenario->firmware && firmware_is_closed_loop(scenario->firmware)))
        scenario->circuit.stages[0].c = clamp(c, CAPACITANCE_RANGE.min, CAPACITANCE_RANGE.max);
}

static bool read_filter(const Field *root, const Origin *origin, Scenario *scenario)
{
    Circuit *circuit = &scenario->circuit;
    const Field filter = field_member(root, "filter");
    if (field_member(root, "device").value)
        return read_device(root, scenario);
    if (!read_amplifier(root, &scenario->mapping))
        return false;
    if ((origin->capture || origin->image) && !cJSON_IsArray(filter.value))
        circuit->stages[0] = DEFAULT_STAGE;
    if (!field_required(&filter, "{\"r\": \"10k\", \"c\": \"100nF\"}, or give --r and --c") ||
        !field_quantity(MEMBER(root, "load"), UNIT_OHM, RESISTANCE_RANGE, &circuit->load))
        return false;
    if (!cJSON_IsArray(filter.value))
        return read_stage(&filter, &circuit->stages[circuit->stage_count++]);

    if (!field_list(&filter, "[{\"r\": \"10k\", \"c\": \"100nF\"}]"))
        return false;
    for (Field stage = field_first(&filter); stage.value; stage = field_next(&stage)) {
        if (circuit->stage_count == LADDER_STAGE_LIMIT)
            return FIELD_FAIL(&filter, "it has %d stages, and the limit is %d; remove some",
                              cJSON_GetArraySize(filter.value), LADDER_STAGE_LIMIT);
        if (!read_stage(&stage, &circuit->stages[circuit->stage_count++]))
            return false;
    }
    return true;
}

static bool read_band(const Field *root, Band *band)
{
    const Field field = field_member(root, "band");
    const char *text = cJSON_GetStringValue(field.value);
    *band = (Band){SETTLING_BAND, text && strpbrk(text, "Vv"), field.value != NULL};
    if (band->in_volts)
        return field_quantity(&field, UNIT_VOLT, (Range){1e-12, VOLTAGE_RANGE.max}, &band->size);
    if (field.value && !(text && strchr(text, '%')))
        return FIELD_FAIL(
            &field, "say which is meant: a voltage such as \"10mV\", or a share such as \"1%%\"");
    return read_level(&field, &(Circuit){.high = 1}, &band->size) &&
           ((band->size >= 1e-12 && band->size < 1) ||
            FIELD_FAIL(&field, "it must be above 0 and below 100%%"));
}

/* Long enough for the last period to be the steady one to a billionth of the swing. */
static double settling_duration(const Scenario *scenario)
{
    const Engine engine = scenario_engine(scenario);
    const double swing = scenario->circuit.high - scenario->circuit.low;
    const double periods = ceil(steady_reached(&engine, 1e-9 * swing) / scenario->pwm.period) + 1;
    return clamp(periods, 10, SOURCE_PERIOD_LIMIT / 2) * scenario->pwm.period;
}

static bool read_duration(const Field *root, Scenario *scenario)
{
    const Field field = field_member(root, "duration");
    scenario->duration_given = field.value != NULL;
    if (scenario->firmware)
        scenario->duration = ceil(scenario->firmware->reached * (1 - 1e-6));
    else
        scenario->duration = scenario_is_fixed_pwm(scenario) ? settling_duration(scenario)
                                                             : scenario_source_length(scenario);
    if (!field_quantity(&field, UNIT_SECOND, TIME_RANGE, &scenario->duration))
        return false;
    const double periods = scenario->duration / scenario_period(scenario);
    return periods <= SOURCE_PERIOD_LIMIT ||
           FIELD_FAIL(&field, "the run is %.3g periods long, and the limit is %g; shorten it",
                      periods, SOURCE_PERIOD_LIMIT);
}

static bool read_scenario(const Field *root, const Origin *origin, Scenario *scenario)
{
    static const char *const keys[] = {"source",    "filter",  "load", "start",   "duration",
                                       "title",     "caption", "view", "version", "device",
                                       "amplifier", "band",    "lab",  "$schema", NULL};
    /* The version comes first, because a later one may well have keys that this one lacks. */
    const bool read =
        field_version(root, "scenario", SCENARIO_VERSION) && field_object(root, keys) &&
        field_text(MEMBER(root, "title"), &scenario->title) &&
        field_text(MEMBER(root, "caption"), &scenario->caption) &&
        field_text(MEMBER(root, "lab"), &scenario->lab) && read_band(root, &scenario->band) &&
        read_source(root, origin, scenario) && read_filter(root, origin, scenario) &&
        read_start(root, scenario) && read_view(root, &scenario->view) &&
        (!scenario->firmware || start_firmware(root, origin, scenario));
    if (!read)
        return false;
    fit_default_filter(root, scenario);
    warn_of_pin_current(root, scenario);
    field_warn_of_nulls(root, &scenario->warnings);
    return read_duration(root, scenario) && prepare_start(origin, scenario, root->error);
}

Scenario *scenario_from_json(const cJSON *root, const Origin *origin, Error *error)
{
    Scenario *scenario = NEW(Scenario);
    scenario->title = path_title(origin->path ? origin->path : "PWM into RC");
    scenario->circuit = (Circuit){.high = 5, .load = INFINITY};

    const Field field = field_root(root, origin->path, error);
    if (read_scenario(&field, origin, scenario))
        return scenario;
    scenario_free(scenario);
    return NULL;
}
