/* What a source hands to the engine. */
#pragma once

#include "base/common.h"

/* The pin takes a level at `time` and keeps it until `end`, where the next edge begins. The level
 * may be the one that it had already. */
typedef struct {
    double time, end;
    double hold; /* end - time, but worked out apart so that it keeps its digits in a long run */
    bool high;
    bool opens_period;  /* a period begins at `time` */
    bool closes_period; /* a period is over at `end` */
} Edge;

/* One period, high for t1 and then low for t2. */
typedef struct {
    double t1, t2;
} PeriodTiming;

static inline double timing_period(PeriodTiming timing)
{
    return timing.t1 + timing.t2;
}
