/* A recorded trace, played once or over and over. */

#include "source/source.h"

/* Whether the pin rises on reaching the level that ends at edge `index`. */
static bool rises_into(const Source *source, size_t index, double lap)
{
    const Trace *trace = source->replay.trace;
    if (index > 0)
        return trace_high_before(trace, index);
    return lap > 0 && trace->starts_high && !trace_high_before(trace, trace->edges.count);
}

static Edge next(Source *source)
{
    const Trace *trace = source->replay.trace;
    const size_t index = source->replay.index;
    const bool last = index == trace->edges.count;
    const double length = trace->to - trace->from;
    const double lap_start = source->replay.lap * length;
    const double from = index > 0 ? trace->edges.items[index - 1] : trace->from;
    const double to = last ? trace->to : trace->edges.items[index];

    Edge edge = {
        .time = lap_start + (from - trace->from),
        .end = last ? (source->replay.lap + 1) * length : lap_start + (to - trace->from),
        .hold = to - from,
        .high = trace_high_before(trace, index),
        .opens_period = rises_into(source, index, source->replay.lap),
    };
    if (last && (!source->replay.loop || trace->edges.count == 0)) {
        edge.end = edge.hold = INFINITY;
        return edge;
    }
    source->replay.index = last ? 0 : index + 1;
    source->replay.lap += last;
    edge.closes_period = rises_into(source, source->replay.index, source->replay.lap);
    return edge;
}

/* With no whole period in it, the trace itself is the only period there is. */
static PeriodTiming only_period(const Trace *trace, double *phase)
{
    const double *edges = trace->edges.items;
    const double length = greater(trace->to - trace->from, 1e-15);
    const size_t count = trace->edges.count;
    const size_t rise = trace->starts_high ? 0 : 1; /* the edges before the pin is high */
    if (count < rise)
        return (PeriodTiming){0, length, 0};
    const double up = rise ? edges[0] : trace->from;
    const double t1 = lesser((count > rise ? edges[rise] : trace->to) - up, length);
    *phase = rise ? length - (up - trace->from) : 0;
    return (PeriodTiming){t1, length - t1, 0};
}

static PeriodTiming first_period(const Source *source, double *phase)
{
    const Trace *trace = source->replay.trace;
    const double *edges = trace->edges.items;
    *phase = 0;
    if (trace->edges.count < (trace->starts_high ? 2 : 3))
        return only_period(trace, phase);

    /* A trace that starts high started on a rise, unless a whole period after that says otherwise.
     */
    const double lead_in = edges[trace->starts_high] - trace->from;
    const bool has_whole = trace_period_count(trace) > 0;
    const double period = has_whole ? timing_period(trace_period(trace, 0)) : lead_in;
    if (trace->starts_high && fabs(lead_in - period) <= 1e-6 * period)
        return (PeriodTiming){edges[0] - trace->from, edges[1] - edges[0], 0};
    *phase = greater(period - lead_in, 0);
    return trace_period(trace, 0);
}

Source source_replay(const Trace *trace, bool loop)
{
    static const SourceKind kind = {.next = next, .first_period = first_period};
    return (Source){.kind = &kind, .replay = {.trace = trace, .loop = loop}};
}
