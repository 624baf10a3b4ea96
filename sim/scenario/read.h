/* From JSON to a checked scenario. */
#pragma once

#include "scenario/scenario.h"
#include "json/json.h"

/* Returns NULL on failure, with an error that names the file, line and key. */
Scenario *scenario_from_json(const cJSON *root, const Origin *origin, Error *error);
