/* A sampled analog signal: a view of arrays that somebody else owns. */
#pragma once

#include "base/range.h"

typedef struct {
    size_t count;
    const double *values; /* NaN where a sample is blank or over range */
    const double *times;  /* ascending; NULL if the samples are evenly spaced */
    double start, step;   /* for even spacing */
    bool held;            /* each value holds until the next, as in a VCD; it has `times` */
    double held_until;    /* the time until which the last value then holds */
} Wave;

static inline double wave_time(const Wave *wave, size_t index)
{
    return wave->times ? wave->times[index] : wave->start + (double)index * wave->step;
}

/* The last time at which the signal is known. It has a sample at least. */
static inline double wave_end(const Wave *wave)
{
    return wave->held ? wave->held_until : wave_time(wave, wave->count - 1);
}

/* In proportion to the time that a sample stands for. */
static inline double wave_weight(const Wave *wave, size_t index)
{
    if (!wave->times)
        return 1;
    const double from = wave->times[wave->held || index == 0 ? index : index - 1];
    const double to = index + 1 < wave->count ? wave->times[index + 1] : wave_end(wave);
    return greater(to - from, 1e-100); /* never 0, so that a lone sample is its own mean */
}

size_t wave_count_before(const Wave *wave, double time);

/* The value that holds, or else the straight line between two samples. NaN outside the wave, or
 * beside a blank. */
double wave_at(const Wave *wave, double time);

/* The samples within these times. */
Wave wave_part(const Wave *wave, Range times);

typedef struct {
    size_t usable; /* the samples that are not NaN */
    Range range;
    double mean; /* over time */
} WaveSummary;

WaveSummary wave_summarise(const Wave *wave);

/* Over time, of the samples that are not NaN. */
double wave_rms(const Wave *wave);
