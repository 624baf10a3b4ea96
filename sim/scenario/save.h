/* From what the program has worked out back to a scenario's document. */
#pragma once

#include "circuit/ladder.h"
#include "scenario/json.h"

/* Replaces the filter with the circuit's stages, as people write them. */
void scenario_put_filter(cJSON *document, const Circuit *circuit);

/* With its version stated, first. */
void scenario_write(const cJSON *document, FILE *file);
