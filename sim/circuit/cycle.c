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
static double periods_forgotten(const Circuit *circuit, const Source *source)
{
    if (!source_is_pwm(source))
        return 0;
    const Ladder ladder = ladder_make(circuit);
    const double forgotten = cycle_length(source) - MEMORY_IN_TAUS * ladder_tau(&ladder);
    return greater(floor(forgotten / source->pwm.settings.period) - 1, 0);
}

double cycle_cost(const Circuit *circuit, const Source *source)
{
    const double skipped = periods_forgotten(circuit, source);
    return cycle_length(source) - (skipped > 0 ? skipped * source->pwm.settings.period : 0);
}

/* Over a cycle of length P, a mode goes from y to y exp(-rate P) + b, where b is what it reaches
 * from rest. So it comes back to where it began if y = b / (1 - exp(-rate P)). */
bool cycle_start(const Circuit *circuit, const Source *source, const Progress *progress,
                 Start *start, Error *error)
{
    const double length = cycle_length(source);
    const double skipped = periods_forgotten(circuit, source);
    Engine engine = engine_make(circuit, *source, (Start){0});
    if (skipped > 0)
        engine.time = source->kind->skip(&engine.source, skipped);
    if (!measure_until(&engine, length, NULL, progress, length, error))
        return false;
    for (size_t i = 0; i < engine.ladder.order; i++)
        engine.modes.y[i] /= rise(engine.ladder.rate[i] * length);
    *start = (Start){.kind = START_CYCLE};
    for (size_t node = 0; node < engine.ladder.order; node++)
        start->in_cycle[node] = ladder_voltage(&engine.ladder, &engine.modes, node);
    return true;
}
