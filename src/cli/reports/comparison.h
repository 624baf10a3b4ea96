/* A comparison, for people and for programs. */
#pragma once

#include "app/file_comparison.h"

void comparison_print(const FileComparison *lab);
cJSON *comparison_json(const FileComparison *lab);
