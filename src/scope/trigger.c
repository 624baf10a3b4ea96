#include "scope/trigger.h"

#include <float.h>

double trigger_cycle(const Scenario *scenario)
{
    if (!scenario->loop || scenario_is_fixed_pwm(scenario))
        return 0;
    return scenario->type == SOURCE_PWM ? script_cycle(&scenario->script)
                                        : scenario_source_length(scenario);
}

/* The last multiple of `step` that is not after `time`, rounding aside. */
static double multiple_before(double time, double step)
{
    return floor(time / step * (1 + 4 * DBL_EPSILON)) * step;
}

/* The last rising edge in one playing of the trace, `elapsed` seconds into it; NaN if none. */
static double last_rise(const Trace *trace, double elapsed)
{
    size_t edges = trace_edges_until(trace, trace->from + elapsed);
    if (edges > 0 && !trace_high_before(trace, edges))
        edges--;
    return edges > 0 ? trace->edges.items[edges - 1] - trace->from : NAN;
}

double trigger_period_start(const Scenario *scenario, double time)
{
    if (time < 0)
        return NAN;
    if (scenario->type == SOURCE_PWM)
        return multiple_before(time, scenario->pwm.period);

    const Trace *trace = scenario->firmware ? &scenario->firmware->trace : &scenario->trace;
    const double length = scenario_source_length(scenario);
    const double lap_start = scenario->loop ? multiple_before(time, length) : 0;
    const double rise = last_rise(trace, time - lap_start);
    if (!isnan(rise) || lap_start == 0)
        return lap_start + rise;
    const bool rises_on_looping =
        trace->starts_high && !trace_high_before(trace, trace->edges.count);
    return rises_on_looping ? lap_start : lap_start - length + last_rise(trace, length);
}

Range trigger_last_period(const Scenario *scenario, double time)
{
    const double end = trigger_period_start(scenario, time);
    const double start = trigger_period_start(scenario, end * (1 - 64 * DBL_EPSILON));
    return start < end ? (Range){start, end} : RANGE_EMPTY;
}

static double last_cycle_start(const Scenario *scenario, double time)
{
    const double lap_start = multiple_before(time, scenario_source_length(scenario));
    return lap_start + multiple_before(greater(time - lap_start, 0), trigger_cycle(scenario));
}

/* The cycle is seldom a whole number of periods, so the pulses would jitter from one cycle to the
 * next. Of the last few cycles, take the one that begins most nearly with a period. */
double trigger_cycle_start(const Scenario *scenario, Range when)
{
    const double cycle = trigger_cycle(scenario);
    double start = last_cycle_start(scenario, when.max);
    if (scenario->type != SOURCE_PWM)
        return start >= when.min ? start : NAN;

    const double period = scenario->pwm.period;
    double best = NAN;
    double least_miss = INFINITY;
    for (int tries = 0; tries < 128 && start >= when.min; tries++) {
        const double period_start = round(start / period) * period;
        const double miss = fabs(start - period_start);
        if (miss < least_miss - 1e-4 * period && period_start <= when.max) {
            least_miss = miss;
            best = period_start;
        }
        start = last_cycle_start(scenario, start - 1e-6 * cycle);
        if (when.max - start > 0.25) /* any longer ago, and the picture would lag */
            break;
    }
    return best;
}
