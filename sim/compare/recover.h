/* Recovering a drive's edges from the output alone: they are where it turns, or leaves a level. */
#pragma once

#include "compare/model.h"
#include "compare/series.h"

typedef struct {
    Numbers times;
    bool starts_high;
} EdgeTimes;

/* Swings smaller than `least`, in volts, are passed over. The caller frees the times. */
EdgeTimes recover_edges(const Series *series, double least);

/* The least swing that noise cannot make. */
double recover_noise_floor(const Series *series);

/* Sets the timing of a periodic drive, if the turns show one. */
bool recover_timing(const EdgeTimes *recovered, Drive *drive);
