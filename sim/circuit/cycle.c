#include "circuit/cycle.h"

#include "circuit/measure.h"

/* After this many time constants, less is left of a state than a double can hold: e^-40 = 4e-18. */
#define MEMORY_IN_TAUS 40

/* A count of periods this near to a whole number differs from it only by rounding. */
#define WHOLE 1e-9

double cycle_length(const Source *source)
{
    if (!source_is_pwm(source))
        return source->replay.trace->to - source->replay.trace->from;
    const Pwm *pwm = &source->pwm.settings;
    if (!pwm->script)
        return pwm->period;
    const double lap = pwm->script->length / pwm->period;
    double best = greater(round(lap), 1);
    double best_miss = fabs(lap - round(lap));
    for (int laps = 2; best_miss > WHOLE && laps * greater(lap, 1) <= CYCLE_PERIOD_LIMIT; laps++) {
        const double periods = round(laps * lap);
        if (periods > 0 && fabs(laps * lap - periods) < best_miss - WHOLE) {
            best = periods;
            best_miss = fabs(laps * lap - periods);
        }
    }
    return best * pwm->period;
}

/* The periods at the start of a cycle that have no effect on the state at its end. */
static double periods_forgotten(const Network *network, const Source *source)
{
    if (!source_is_pwm(source) || source->pwm.settings.dithered ||
        !network_is_plain_filter(network))
        return 0;
    const double forgotten = cycle_length(source) - MEMORY_IN_TAUS *
                                                        (double)network->average->order *
                                                        network_tau(network);
    return greater(floor(forgotten / source->pwm.settings.period) - 1, 0);
}

double cycle_cost(const Network *network, const Source *source)
{
    const double skipped = periods_forgotten(network, source);
    return cycle_length(source) - (skipped > 0 ? skipped * source->pwm.settings.period : 0);
}

static bool run_cycle(Network *network, const Source *sources, const Progress *progress,
                      Start *start, Error *error)
{
    const double length = cycle_length(sources);
    const double skipped = periods_forgotten(network, sources);
    Engine engine = engine_make(network, sources, *start);
    if (skipped > 0)
        engine.time = sources->kind->skip(&engine.tracks[0].source, skipped);
    if (!measure_until(&engine, length, NULL, progress, length, error))
        return false;
    instant_stores(network, &engine.now, start->stores);
    return true;
}

/* Over a cycle of length P, one stage goes from v to v e^(−P/τ) + b, where b is what it reaches
 * from rest. So it comes back to where it began if v = b / (1 − e^(−P/τ)). In general that is a
 * matrix, whose columns are what becomes of each coordinate. A switched circuit takes a run for
 * each. */
bool cycle_start(Network *network, const Source *sources, const Progress *progress, Start *start,
                 Error *error)
{
    Instant instant = engine_make(network, sources, (Start){0}).now;
    const System *system = instant.system;
    StateMap map = {system->order, .may_be_neutral = !system->decays};
    *start = (Start){.kind = START_CYCLE};
    if (!run_cycle(network, sources, progress, start, error))
        return false;
    map.offset = system_state_of(system, start->stores);

    for (size_t j = 0; j < map.order; j++) {
        State change = {{0}};
        instant.state = change;
        instant.state.y[j] = 1;
        if (network->is_switched) {
            instant_stores(network, &instant, start->stores);
            if (!run_cycle(network, sources, progress, start, error))
                return false;
            change = system_state_of(system, start->stores);
        } else {
            system_relax(system, &instant.state, &(Inputs){{0}}, cycle_length(sources), &change, 0,
                         NULL);
        }
        for (size_t i = 0; i < map.order; i++)
            map.matrix[i][j] =
                change.y[i] - (network->is_switched ? map.offset.y[i] + instant.state.y[i] : 0);
    }
    if (!map_solve(&map, NULL, &instant.state))
        return FAIL(error, "start: the circuit drifts, so no cycle brings it back; give \"rest\"");
    instant_stores(network, &instant, start->stores);
    return true;
}
