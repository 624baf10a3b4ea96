/* The results of a run, for people and for programs. */
#pragma once

#include "analysis/run.h"
#include "scenario/scenario.h"

/* Adds a warning if fixed PWM had not settled where it was measured. */
void report_check_settled(Scenario *scenario, const Run *run);

void report_print(const Scenario *scenario, const Run *run);
cJSON *report_json(const Scenario *scenario, const Run *run);
