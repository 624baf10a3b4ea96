/* The files of a comparison, and the request that they and the options ask. */
#pragma once

#include "cli/load.h"
#include "compare/comparison.h"

enum { CASE_FILE_LIMIT = 6 };

/* It points into itself, so it lives on the heap. All zeros is one with no files yet. */
typedef struct {
    LoadedFile files[CASE_FILE_LIMIT];
    size_t file_count;
    LoadedFile from_options;
    LoadedFile *description; /* whichever of those holds the scenario; or NULL */
    Scenario *scenario;
    Capture channels; /* of all the captures, which own their samples */
    char *title;
    Warnings warnings;
    CompareRequest request;
    Comparison comparison;
} Case;

/* Takes over a scenario or a capture, whatever the outcome. */
bool case_take(Case *lab, LoadedFile *file, Error *error);
bool case_load(const Job *job, Case *lab, const char *name);

/* Once it has its files: reads the scenario and the options, and then compares. */
bool case_prepare(const Job *job, Case *lab);
bool case_decide(const Job *job, Case *lab);

void case_free(Case *lab);
