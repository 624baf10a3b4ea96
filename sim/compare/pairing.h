/* Working out which channel is the filter's input, and which its output. */
#pragma once

#include "formats/capture.h"

typedef struct {
    const Channel *input; /* NULL if it was not captured */
    const Channel *output;
} Pairing;

/* The names are the user's, or NULL; an input of "none" asks for the output alone. Where there was
 * more than one likely choice, a warning says so. */
bool pairing_choose(const Capture *capture, const char *input, const char *output, Range times,
                    Pairing *pairing, Warnings *warnings, Error *error);
