/* The results of a comparison, for people and for programs. */
#pragma once

#include "compare/result.h"
#include "json/json.h"

void comparison_print(const char *title, const Comparison *comparison);
cJSON *comparison_json(const Comparison *comparison);
