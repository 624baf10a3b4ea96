/* A comparison, with the files that it is made from. */
#pragma once

#include "app/export.h"
#include "app/load.h"
#include "compare/pairing.h"
#include "compare/result.h"
#include "compare/runs.h"

enum { COMPARISON_FILE_LIMIT = 6 };

/* It points into itself, so it lives on the heap. All zeros is one with no files yet. */
typedef struct {
    LoadedFile files[COMPARISON_FILE_LIMIT];
    size_t file_count;
    LoadedFile from_overrides;
    LoadedFile *description; /* whichever of those holds the scenario; or NULL */
    Scenario *scenario;
    Capture channels; /* of all the captures, which own their samples */
    char *title;
    Warnings warnings;
    ChannelChoice choice;
    Comparison comparison;
    RunTaus runs; /* that one first; empty unless there are several */
    Exporter exporter;
} FileComparison;

/* These add a scenario or a capture. The first takes over the file, whatever the outcome. */
bool file_comparison_take(FileComparison *lab, LoadedFile *file, Error *error);
bool file_comparison_load(const Request *request, FileComparison *lab, const char *name);

/* Chooses the channels, fits and judges. Fails on bad input, but not on a verdict of "differs". */
bool file_comparison_run(const Request *request, FileComparison *lab);
void file_comparison_free(FileComparison *lab);

/* Adds the names of what has been read so far, even if the comparison failed. */
void file_comparison_list(const FileComparison *lab, Names *channels, Names *sheets);
