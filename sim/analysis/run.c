#include "analysis/run.h"

#include <float.h>

Range run_last_period(double period, double duration)
{
    const double periods = floor(duration / period * (1 + 4 * DBL_EPSILON));
    return periods < 1 ? (Range){0, duration} : (Range){(periods - 1) * period, periods * period};
}

bool run_measure(Engine engine, double duration, Range window, const Progress *progress, Run *run,
                 Error *error)
{
    *run = (Run){.duration = duration, .window = window, .measure = measure_begin()};
    if (!measure_until(&engine, window.min, NULL, progress, duration, error) ||
        !measure_until(&engine, window.max, &run->measure, progress, duration, error) ||
        !measure_until(&engine, duration, NULL, progress, duration, error))
        return false;
    run->final = engine_output(&engine);
    run->edges = engine.edges;
    return run->measure.time.total > 0 ||
           FAIL(error, "the window is too short to be told apart at that time; widen it");
}
