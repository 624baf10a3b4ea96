/* A scenario's "start". */
#include "circuit/cycle.h"
#include "circuit/steady.h"
#include "scenario/sections.h"

/* A loop's cycle is worked out just for a warning only if that takes no more periods than this. */
#define QUICK_CYCLE_PERIODS 1e6

bool read_start(const Field *root, Scenario *scenario)
{
    static const char *const words[] = {
        [START_AT_VOLTAGE] = "rest", [START_STEADY] = "steady", [START_CYCLE] = "cycle", NULL};
    const Field field = field_member(root, "start");
    Start *start = &scenario->start;
    if (!cJSON_IsString(field.value) || !is_letter(field.value->valuestring[0]))
        return field_quantity(&field, UNIT_VOLT, VOLTAGE_RANGE, &start->volts);
    size_t word = 0;
    if (!field_choice(&field, words, &word))
        return false;
    start->kind = (StartKind)word;
    if (start->kind == START_CYCLE && scenario_is_fixed_pwm(scenario))
        start->kind = START_STEADY; /* its cycle is one period */
    if (start->kind == START_CYCLE && scenario->firmware)
        return FIELD_FAIL(&field, "firmware has no cycle that is known beforehand; give \"rest\", "
                                  "\"steady\" or a voltage");
    return start->kind != START_CYCLE || scenario->loop ||
           FIELD_FAIL(&field, "only a source that loops has a cycle; add \"loop\": true to the "
                              "source, or give \"steady\"");
}

static bool steady_is_near_cycle(const Scenario *scenario)
{
    const Circuit *circuit = &scenario->circuit;
    const Engine steady = scenario_engine(scenario);
    Start cycle;
    Error unused;
    if (cycle_cost(circuit, &steady.source) > QUICK_CYCLE_PERIODS * scenario_period(scenario) ||
        !cycle_start(circuit, &steady.source, NULL, &cycle, &unused))
        return false;
    for (size_t node = 0; node < circuit->stage_count; node++)
        if (fabs(ladder_voltage(&steady.ladder, &steady.modes, node) - cycle.in_cycle[node]) >
            SETTLING_BAND * (circuit->high - circuit->low))
            return false;
    return true;
}

bool prepare_start(const Origin *origin, Scenario *scenario, Error *error)
{
    if (!scenario->loop || scenario_is_fixed_pwm(scenario))
        return true;
    if (scenario->start.kind == START_STEADY && !steady_is_near_cycle(scenario))
        warnings_add(&scenario->warnings,
                     "\"start\": \"steady\" is the steady state of the first period alone, and not "
                     "of the loop; to begin in the loop's own cycle, use \"start\": \"cycle\"");
    const Source source = scenario_engine(scenario).source;
    return scenario->start.kind != START_CYCLE ||
           cycle_start(&scenario->circuit, &source, origin->progress, &scenario->start, error);
}
