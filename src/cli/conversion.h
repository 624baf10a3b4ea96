/* What the options make of a capture: the channels and times to use, and the files to write. */
#pragma once

#include "cli/files.h"
#include "cli/load.h"

/* It points into itself, so it stays where it is made. */
typedef struct {
    const Job *job;
    char *title;
    ARRAY(const Channel *) channels;
    Range times; /* infinite where the options leave them open */
    Offer offer;
} Conversion;

/* Call conversion_free whatever the outcome. */
bool conversion_make(const Job *job, const LoadedFile *loaded, Conversion *conversion);
void conversion_free(Conversion *conversion);

Scope conversion_open_scope(const Conversion *conversion, bool interactive);
