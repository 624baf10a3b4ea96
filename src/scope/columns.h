/* Reducing recorded signals to the columns of a frame. */
#pragma once

#include "base/wave.h"
#include "draw/scene.h"
#include "source/trace.h"

/* Of a few samples in a row. */
typedef struct {
    Range range;
    double sum, weight;
} Block;

/* A wave with its blocks summed up beforehand, so that a frame does not cost every sample. */
typedef struct {
    Wave wave;
    Block *blocks; /* or NULL */
} WaveIndex;

/* free() releases its blocks. */
WaveIndex wave_index_make(const Wave *wave);
Block wave_index_between(const WaveIndex *wave_index, size_t first, size_t end);

/* The mean over time; NaN if there are no samples for those times. */
double wave_index_mean(const WaveIndex *wave_index, Range times);

/* Samples are joined as wave_at joins them. Returns the range of all the columns. */
Range columns_of_wave(const WaveIndex *wave_index, const Frame *frame, Column *columns);

/* The levels are 0 and 1. */
void columns_of_trace(const Trace *trace, const Frame *frame, Column *columns);

static inline bool frames_are_equal(const Frame *a, const Frame *b)
{
    return a->from == b->from && a->span == b->span && a->columns == b->columns;
}
