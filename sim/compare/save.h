/* Writing a comparison out. */
#pragma once

#include "compare/result.h"
#include "json/json.h"

/* A row for each sample of the series: the input, the capture, the curves and their residuals. */
void comparison_write_csv(const Comparison *comparison, FILE *file);

/* The scenario that the capture shows. `json` is the one that it was compared with, or NULL. */
bool comparison_write_scenario(const Comparison *comparison, const cJSON *json, FILE *file,
                               Error *error);
