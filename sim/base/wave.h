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

/* In proportion to the time that a sample stands for. */
static inline double wave_weight(const Wave *wave, size_t index)
{
    if (!wave->times)
        return 1;
    const double around =
        wave->times[index + (index + 1 < wave->count)] - wave->times[index - (index > 0)];
    return greater(around, 1e-100);
}

size_t wave_count_before(const Wave *wave, double time);

/* On the straight line between two samples; NaN outside the wave, or beside a blank. */
double wave_at(const Wave *wave, double time);

/* The samples within these times. */
Wave wave_part(const Wave *wave, Range times);

typedef struct {
    size_t usable; /* the samples that are not NaN */
    Range range;
    double mean; /* over time */
} WaveSummary;

WaveSummary wave_summarise(const Wave *wave);
