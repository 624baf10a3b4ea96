/* The frequency response, from the first pin to the output. */
#pragma once

#include "circuit/network.h"

/* The output for a sine of size 1 and phase 0. Infinite at a pole that nothing damps. */
double complex response_at(const Network *network, double frequency);

/* The frequencies at which anything happens: from the slowest pole's to the fastest's. */
Range response_corners(const Network *network);

typedef struct {
    double dc_gain;
    double cutoff; /* the lowest frequency at which the gain falls to 1/√2 of that; NaN if there is
                      none */
    double peak_gain, peak_frequency;
    /* If it blocks DC: where the gain is within 3 dB of its peak, which may be up to infinity.
     * Otherwise empty. */
    Range pass_band;
} ResponseSummary;

ResponseSummary response_summarise(const Network *network);
