/* From what the program has worked out back to a scenario's document. */
#pragma once

#include "scenario/scenario.h"
#include "json/json.h"

/* With its values as people write them, or as numbers. */
cJSON *stage_json(const Stage *stage, bool as_text);

/* Replaces the filter with the circuit's stages; or the values in its list of parts. */
void scenario_put_filter(cJSON *json, const Circuit *circuit);

/* Names any trace or firmware by its whole path, since the new file may lie in another folder. */
void scenario_put_source_path(cJSON *json, const Scenario *scenario);

/* Replaces the view, leaving out whatever is as it would be anyway. */
void scenario_put_view(cJSON *json, const ViewSettings *view);

/* With its version stated, first. */
void scenario_write(const cJSON *json, FILE *file);
