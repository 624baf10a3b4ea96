/* One way to read a capture: this channel as the output, alone or driven by that one. */
#pragma once

#include "formats/capture.h"

typedef struct {
    const Channel *input; /* NULL if it was not captured */
    const Channel *output;
    bool input_in_counts; /* the two are not on one scale, so the gain means nothing */
} Pairing;

/* How well a quick fit of one stage explains the output. A misfit is the RMS of the residuals over
 * the output's standard deviation, and is infinite where nothing could be fitted. */
typedef struct {
    Pairing channels;
    double misfit;       /* as a low-pass filter */
    double loose_misfit; /* if some of the input may come straight through, or inverted */
    double tau, gain;
    bool at_noise; /* it leaves little but the noise */
    bool is_faint; /* the filtered input is plainly there, if only as a small part of the output */
} Reading;

Pairing pairing_make(const Channel *input, const Channel *output);
Reading reading_try(Pairing channels, Range times);
