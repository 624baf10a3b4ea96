/* What a source hands to the engine. */
#pragma once

#include "base/common.h"

/* The pin takes a level at `time` and keeps it until `end`, where the next edge begins. The level
 * may be the one that it had already. */
typedef struct {
    double time, end;
    double hold; /* end - time, but worked out apart so that it keeps its digits in a long run */
    bool high;
    bool opens_period;     /* a period begins at `time` */
    bool closes_period;    /* a period is over at `end` */
    bool floats, pulls_up; /* firmware has made the pin an input, perhaps with its pull-up on */
} Edge;

/* One period, high for t1 and low for t2. The pin rises `delay` into it, and the pulse may run over
 * its end and into its start. */
typedef struct {
    double t1, t2;
    double delay;
} PeriodTiming;

static inline double timing_period(PeriodTiming timing)
{
    return timing.t1 + timing.t2;
}
