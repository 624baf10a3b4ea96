/* Reading an analog signal as a digital one. */
#pragma once

#include "base/wave.h"
#include "source/trace.h"

typedef struct {
    Range volts;    /* the base and the top; for a signal that has no such levels, its extremes */
    bool two_level; /* it spends nearly all of its time on them, as PWM does */
} Levels;

/* The levels are where the samples pile up, so spikes and overshoot do not move them. `range` is
 * the wave's own. */
Levels levels_find(const Wave *wave, Range range);

/* An edge is where the signal crosses halfway between the levels, interpolated between samples, on
 * its way through a band of hysteresis around that. The caller frees the edges. Returns false if
 * memory runs out. */
bool levels_trace(const Wave *wave, Range levels, Trace *trace);
