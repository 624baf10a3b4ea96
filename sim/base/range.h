/* The least and greatest of some values. */
#pragma once

#include <math.h>

#include "base/common.h"

typedef struct {
    double min, max;
} Range;

#define RANGE_EMPTY ((Range){INFINITY, -INFINITY})

static inline bool range_is_empty(Range range)
{
    return range.min > range.max;
}

static inline double range_width(Range range)
{
    return range.max - range.min;
}

static inline double range_middle(Range range)
{
    return (range.min + range.max) / 2;
}

/* A NaN is ignored. */
static inline void range_include(Range *range, double value)
{
    range->min = lesser(range->min, value);
    range->max = greater(range->max, value);
}

static inline Range range_overlap(Range a, Range b)
{
    return (Range){greater(a.min, b.min), lesser(a.max, b.max)};
}

static inline Range range_union(Range a, Range b)
{
    return (Range){lesser(a.min, b.min), greater(a.max, b.max)};
}
