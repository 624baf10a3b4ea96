/* Writing a capture out as a clean table. */
#pragma once

#include <stdio.h>

#include "base/progress.h"
#include "formats/capture.h"

/* "time (s),CH1 (V),...", in base units, for the rows within `times`. Channels that do not share
 * their times stand side by side, each group after a time column of its own. The digital ones are
 * one group, with a row for each change. */
bool export_capture_csv(const Channel *const *channels, size_t count, Range times,
                        const Progress *progress, FILE *file, Error *error);

/* A heading that stays text, whatever it holds: no spreadsheet will take it for a formula. */
void export_csv_heading(const char *name, const char *unit, FILE *file);
