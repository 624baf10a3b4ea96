/* A recorded digital signal. */
#pragma once

#include "base/memory.h"
#include "source/edge.h"

typedef struct {
    double from, to; /* the stretch of time recorded */
    bool starts_high;
    Numbers edges; /* the times at which the level flips, in order, from `from` to `to` */
} Trace;

/* The level before edge `index`; with the count of edges, the last level. */
static inline bool trace_high_before(const Trace *trace, size_t index)
{
    return trace->starts_high != (index % 2 == 1);
}

/* Records the level at `time`, which is no earlier than the last. A pulse of no width is dropped,
 * and a level at the very start replaces the first. Returns false if memory runs out. */
bool trace_record(Trace *trace, double time, bool high);

/* The number of edges at or before `time`. */
size_t trace_edges_until(const Trace *trace, double time);

/* The part between two times. It shares the edges of the whole. */
Trace trace_part(const Trace *trace, double from, double to);

/* Whole periods run from one rising edge to the next. */
size_t trace_period_count(const Trace *trace);
PeriodTiming trace_period(const Trace *trace, size_t index);

typedef struct {
    double period, duty; /* medians, which gaps and glitches do not move; NaN with no period */
    bool is_regular;     /* over 60 % of the periods are within 10 % of the median */
    size_t count;
} TraceTiming;

TraceTiming trace_timing(const Trace *trace);

/* The mean length and high time of the periods near the median; 0 if the trace is not regular. */
double trace_mean_period(const Trace *trace, double *t1);
