/* Choosing a capture's input and output, by weighing the ways to read it against each other. */
#pragma once

#include "compare/reading.h"

typedef struct {
    Pairing taken;
    Error reason;          /* why, for the report; empty if there was nothing to choose */
    ARRAY(Pairing) others; /* further RC responses in the file, such as other runs; free() them */
} ChannelChoice;

/* The names are the user's, or NULL; an input of "none" asks for the output alone. Where another
 * reading fits about as well and gives another τ, a warning says so. */
bool pairing_choose(const Capture *capture, const char *input, const char *output, Range times,
                    ChannelChoice *choice, Warnings *warnings, Error *error);
