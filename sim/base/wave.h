/* A sampled analog signal: a view of arrays that somebody else owns. */
#pragma once

#include "base/range.h"

typedef struct {
    size_t count;
    const double *values; /* NaN where a sample is blank or over range */
    const double *times;  /* ascending; NULL if the samples are evenly spaced */
    double start, step;   /* for even spacing */
} Wave;

static inline double wave_time(const Wave *wave, size_t index)
{
    return wave->times ? wave->times[index] : wave->start + (double)index * wave->step;
}
