#include "scenario/read.h"

#include "base/path.h"
#include "base/preferred.h"
#include "circuit/steady.h"
#include "scenario/sections.h"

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
    return read_level(&field, &(Circuit){.pins = {{.high = 1}}}, &band->size) &&
           ((band->size >= 1e-12 && band->size < 1) ||
            FIELD_FAIL(&field, "it must be above 0 and below 100%%"));
}

/* Periods that a circuit which never settles is run for; and the most that are stepped through,
 * where they are not all alike and so cannot be leapt over. */
#define UNSETTLED_PERIODS 100
#define STEPPED_PERIODS 1e7

/* Long enough for the last period to be the steady one to a billionth of the swing. */
static double settling_duration(const Scenario *scenario)
{
    const Engine engine = scenario_engine(scenario);
    const double period = scenario->pwm.period;
    const bool is_fixed = scenario_is_fixed_pwm(scenario);
    const double settled = is_fixed
                               ? steady_reached(&engine, 1e-9 * circuit_swing(&scenario->circuit))
                               : steady_settling(scenario->network, 1e-9);
    const double periods = isinf(settled) ? UNSETTLED_PERIODS : ceil(settled / period) + 1;
    if (is_fixed)
        return clamp(periods, 10, SOURCE_PERIOD_LIMIT / 2) * period;
    return (lesser(periods, STEPPED_PERIODS) + PATTERN_PERIODS) * period;
}

static bool read_duration(const Field *root, Scenario *scenario)
{
    const Field field = field_member(root, "duration");
    scenario->duration_given = field.value != NULL;
    if (scenario->firmware)
        scenario->duration = ceil(scenario->firmware->reached * (1 - 1e-6));
    else
        scenario->duration = scenario_is_constant(scenario) ? settling_duration(scenario)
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
                                       "amplifier", "band",    "lab",  "$schema", "circuit",
                                       "sources",   "probe",   NULL};
    /* The version comes first, because a later one may well have keys that this one lacks. */
    const bool read = field_version(root, "scenario", SCENARIO_VERSION) &&
                      field_object(root, keys) &&
                      field_text(MEMBER(root, "title"), &scenario->title) &&
                      field_text(MEMBER(root, "caption"), &scenario->caption) &&
                      field_text(MEMBER(root, "lab"), &scenario->lab) &&
                      read_band(root, &scenario->band) && read_sources(root, origin, scenario) &&
                      read_filter(root, origin, scenario) && prepare_network(root, scenario) &&
                      read_start(root, scenario) && read_view(root, &scenario->view) &&
                      (!scenario->firmware || start_firmware(root, origin, scenario)) &&
                      fit_default_filter(root, scenario);
    if (!read)
        return false;
    warn_of_pin_current(root, scenario);
    field_warn_of_nulls(root, &scenario->warnings);
    return read_duration(root, scenario) && prepare_start(origin, scenario, root->error);
}

Scenario *scenario_from_json(const cJSON *root, const Origin *origin, Error *error)
{
    Scenario *scenario = NEW(Scenario);
    scenario->title = path_title(origin->path ? origin->path : "PWM into RC");
    scenario->circuit = circuit_make();

    const Field field = field_root(root, origin->path, error);
    if (read_scenario(&field, origin, scenario))
        return scenario;
    scenario_free(scenario);
    return NULL;
}
