#include "source/trace.h"

#include <math.h>

#include "base/numbers.h"

bool trace_record(Trace *trace, double time, bool high)
{
    Numbers *edges = &trace->edges;
    if (high == trace_high_before(trace, edges->count))
        return true;
    if (time <= trace->from)
        trace->starts_high = high;
    else if (edges->count > 0 && edges->items[edges->count - 1] >= time)
        edges->count--;
    else
        return ARRAY_PUSH(edges, time);
    return true;
}

size_t trace_edges_until(const Trace *trace, double time)
{
    return numbers_count_until(trace->edges.items, trace->edges.count, time);
}

Trace trace_part(const Trace *trace, double from, double to)
{
    const size_t first = trace_edges_until(trace, from);
    const size_t count = trace_edges_until(trace, to) - first;
    return (Trace){from, to, trace_high_before(trace, first),
                   .edges = {count > 0 ? trace->edges.items + first : NULL, count, 0}};
}

size_t trace_period_count(const Trace *trace)
{
    const size_t rises = (trace->edges.count + !trace->starts_high) / 2;
    return rises > 0 ? rises - 1 : 0;
}

PeriodTiming trace_period(const Trace *trace, size_t index)
{
    const double *rise = &trace->edges.items[2 * index + trace->starts_high];
    return (PeriodTiming){rise[1] - rise[0], rise[2] - rise[1], 0};
}

TraceTiming trace_timing(const Trace *trace)
{
    enum { MOST = 4095 }; /* periods looked at, spread evenly over the trace */
    const size_t all = trace_period_count(trace);
    const size_t count = fewer(all, MOST);
    if (count == 0)
        return (TraceTiming){NAN, NAN, false, 0};

    double periods[MOST];
    double duties[MOST];
    for (size_t i = 0; i < count; i++) {
        const PeriodTiming timing = trace_period(trace, (size_t)((uint64_t)i * all / count));
        periods[i] = timing_period(timing);
        duties[i] = timing.t1 / periods[i];
    }
    TraceTiming timing = {numbers_median(periods, count), numbers_median(duties, count), false,
                          all};
    size_t regular = 0;
    for (size_t i = 0; i < count; i++)
        regular += fabs(periods[i] - timing.period) <= 0.1 * timing.period;
    timing.is_regular = (double)regular > 0.6 * (double)count;
    return timing;
}

double trace_mean_period(const Trace *trace, double *t1)
{
    const TraceTiming timing = trace_timing(trace);
    PeriodTiming total = {0, 0, 0};
    double count = 0;
    for (size_t i = 0; timing.is_regular && i < timing.count; i++) {
        const PeriodTiming one = trace_period(trace, i);
        if (fabs(timing_period(one) - timing.period) <= 0.1 * timing.period) {
            total = (PeriodTiming){total.t1 + one.t1, total.t2 + one.t2, 0};
            count++;
        }
    }
    *t1 = total.t1 / greater(count, 1);
    return timing_period(total) / greater(count, 1);
}
