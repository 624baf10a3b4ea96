/* The samples that a fit works on: an output, and the input at the same times if there is one. */
#pragma once

#include "base/error.h"
#include "base/wave.h"

typedef enum { SAMPLE_USED, SAMPLE_BLANK, SAMPLE_CLIPPED, SAMPLE_FALSE } SampleUse;

/* A copy with a smaller `count` is the start of the same series. */
typedef struct {
    size_t count;
    double origin; /* the capture's time that `times` count from */
    double *times;
    double *output; /* blanks are bridged by straight lines, here and in the input */
    double *input;  /* or NULL */
    uint8_t *use;   /* a SampleUse */

    size_t block;  /* how many of the capture's samples were averaged into each */
    size_t blanks; /* among the capture's */
    size_t input_blanks;
    bool cropped;      /* the record was too long to use whole */
    double step;       /* the mean time between samples */
    double resolution; /* the time between samples where the output moves, if that is less */
    Range range;       /* these three are of the output, false samples aside */
    double spread;     /* the standard deviation */
    double noise;
} Series;

enum { SERIES_LEAST = 8 };

/* A long record is averaged in blocks, as far as that blurs nothing. Samples that are plainly false
 * are marked, and so are those that may be clipped. Call series_free whatever the outcome. */
bool series_make(const Wave *output, const Wave *input, Series *series, Error *error);
void series_free(Series *series);

static inline double series_span(const Series *series)
{
    return series->times[series->count - 1];
}

static inline Wave series_wave(const Series *series, const double *values)
{
    return (Wave){.count = series->count, .values = values, .times = series->times};
}

size_t series_count(const Series *series, SampleUse use);

/* The standard deviation of white noise on a signal that is smooth but for a few corners. */
double series_noise(const Wave *wave);

/* Sets the range and the spread from the samples that are used. */
void series_measure(Series *series);

/* The time between the two samples that `time` lies between. */
double series_gap_at(const Series *series, double time);

/* Gives every sample that has one use another. Returns how many there were. */
size_t series_change_use(Series *series, SampleUse from, SampleUse to);
