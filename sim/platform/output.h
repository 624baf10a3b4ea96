/* Writing a file so that it appears whole or not at all. */
#pragma once

#include <stdio.h>

#include "base/error.h"

typedef struct {
    FILE *file;       /* write here; output_close checks for failures */
    const char *name; /* as the user gave it */
    char *target;
    char *temporary; /* NULL when the target is a pipe or device, which is written directly */
} Output;

bool output_open(Output *output, const char *path, Error *error);

/* Puts the file in place if `complete`, and otherwise discards it and leaves `error` as it is.
 * Returns true if the file is in place. */
bool output_close(Output *output, bool complete, Error *error);
