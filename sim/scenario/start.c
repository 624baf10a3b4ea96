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
    if (start->kind == START_CYCLE && scenario_is_constant(scenario))
        start->kind = START_STEADY; /* its cycle is one period */
    if (start->kind == START_CYCLE && scenario->firmware)
        return FIELD_FAIL(&field, "firmware has no cycle that is known beforehand; give \"rest\", "
                                  "\"steady\" or a voltage");
    if (start->kind == START_STEADY && scenario_is_fixed_pwm(scenario)) {
        const Engine engine = scenario_engine(scenario);
        if (!steady_of_engine(&engine).exists)
            return FIELD_FAIL(&field, "the circuit has no steady state, since it integrates its "
                                      "input or resonates with it; give \"rest\"");
    }
    return start->kind != START_CYCLE || scenario->loop ||
           FIELD_FAIL(&field, "only a source that loops has a cycle; add \"loop\": true to the "
                              "source, or give \"steady\"");
}

static bool steady_is_near_cycle(const Scenario *scenario, const Source *sources)
{
    Network *network = scenario->network;
    const Engine steady = scenario_engine(scenario);
    Start start;
    Error unused;
    if (cycle_cost(network, sources) > QUICK_CYCLE_PERIODS * scenario_period(scenario) ||
        !cycle_start(network, sources, NULL, &start, &unused))
        return false;
    const Engine cycle = engine_make(network, sources, start);
    for (size_t node = 0; node < scenario->circuit.node_count; node++)
        if (fabs(instant_probe(&steady.now, node) - instant_probe(&cycle.now, node)) >
            SETTLING_BAND * circuit_swing(&scenario->circuit))
            return false;
    return true;
}

bool prepare_start(const Origin *origin, Scenario *scenario, Error *error)
{
    Source sources[PIN_LIMIT];
    if (!scenario->loop || scenario_is_constant(scenario))
        return true;
    scenario_sources(scenario, &scenario->pwm, sources);
    if (scenario->start.kind == START_STEADY && !steady_is_near_cycle(scenario, sources))
        warnings_add(&scenario->warnings,
                     "\"start\": \"steady\" is the steady state of the first period alone, and not "
                     "of the loop; to begin in the loop's own cycle, use \"start\": \"cycle\"");
    return scenario->start.kind != START_CYCLE ||
           cycle_start(scenario->network, sources, origin->progress, &scenario->start, error);
}
