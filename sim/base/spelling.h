/* "Did you mean ...?": offer the known words one by one, then ask for the nearest. */
#pragma once

#include "base/error.h"

typedef struct {
    const char *typed;
    const char *nearest; /* NULL until a word comes close enough to be a likely slip */
    size_t distance;
} Spelling;

void spelling_consider(Spelling *spelling, const char *known);

/* Adds `; did you mean "word"?` to the error if there is such a word, and says whether it did. */
bool spelling_suggest(const Spelling *spelling, Error *error);
