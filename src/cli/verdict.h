/* The results of a comparison, for people and for programs. */
#pragma once

#include "compare/comparison.h"

void verdict_print(const char *title, const Comparison *comparison);
cJSON *verdict_json(const Comparison *comparison);
