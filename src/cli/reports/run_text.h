/* The results of a run, for people and for programs. */
#pragma once

#include "analysis/report.h"
#include "json/json.h"

void report_print(const Report *report);
cJSON *report_json(const Report *report);
