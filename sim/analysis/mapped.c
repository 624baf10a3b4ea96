#include "analysis/mapped.h"

#include "base/numbers.h"
#include "circuit/extremes.h"

/* The integral of the output with its limits applied, and the time for which they were. */
typedef struct {
    Range linear;
    Sum area, time_limited;
} ClippedSums;

static bool straddles(Range linear, Range output)
{
    return (output.min < linear.min && linear.min < output.max) ||
           (output.min < linear.max && linear.max < output.max);
}

/* A stretch that keeps to one side of each limit. */
static void add_stretch(ClippedSums *sums, double length, double mean)
{
    const double held = clamp(mean, sums->linear.min, sums->linear.max);
    sum_add(&sums->area, length * held);
    sum_add(&sums->time_limited, held != mean ? length : 0);
}

/* Cuts it wherever it crosses a limit. Each search begins a hair past the last cut. */
static void add_curve(ClippedSums *sums, const Curve *curve)
{
    const double limits[] = {sums->linear.min, sums->linear.max};
    const double hair = 1e-10 * curve->length;
    Curve part;
    for (double from = 0; from < curve->length;) {
        double to = curve->length;
        double time;
        curve_part(curve, lesser(from + hair, to), to, &part);
        for (size_t i = 0; i < COUNT_OF(limits); i++)
            if (curve_crossing(&part, limits[i], false, &time))
                to = lesser(to, from + hair + time);
        curve_part(curve, from, to, &part);
        add_stretch(sums, part.length, curve_mean(&part));
        from = to;
    }
}

/* Leaps as far as it can without straddling a limit, which may be not at all. */
static bool leap(Engine *engine, double until, ClippedSums *sums)
{
    for (int halvings = 0; halvings < 64; halvings++) {
        Engine ahead = *engine;
        Train train;
        Measure measure = measure_begin();
        if (!engine_step_train(&ahead, engine->time + ldexp(until - engine->time, -halvings),
                               &train))
            return false;
        measure_add_train(&measure, &train);
        if (!straddles(sums->linear, measure.output)) {
            add_stretch(sums, measure.time.total, measure_mean(&measure));
            *engine = ahead;
            return true;
        }
    }
    return false;
}

bool mapped_measure(Engine engine, const Mapping *mapping, const Run *run, const Progress *progress,
                    Mapped *mapped, Error *error)
{
    const Measure *measure = &run->measure;
    const double length = measure->time.total;
    ClippedSums sums = {.linear = mapping_linear_part(mapping)};
    if (!straddles(sums.linear, measure->output)) {
        add_stretch(&sums, length, measure_mean(measure));
    } else {
        if (!measure_until(&engine, run->window.min, NULL, progress, run->window.max, error))
            return false;
        Piece piece;
        for (size_t steps = 0; engine_step(&engine, run->window.max, &piece); steps++) {
            add_curve(&sums, &piece.output);
            if (steps % 64 < 2)
                leap(&engine, run->window.max, &sums);
            if (steps % MEASURE_BUDGET == 0 &&
                !progress_report(progress, "simulating", engine.time / run->window.max, error))
                return false;
        }
    }
    *mapped = (Mapped){mapping_apply(mapping, sums.area.total / length),
                       mapping_apply(mapping, run->final), mapping_range(mapping, measure->output),
                       lesser(sums.time_limited.total / length, 1)};
    return true;
}
