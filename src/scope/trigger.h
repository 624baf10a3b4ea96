/* When a scenario's signal repeats itself. Times are those of the run. */
#pragma once

#include "scenario/scenario.h"

/* The time in which a looping script or trace comes round; else 0. */
double trigger_cycle(const Scenario *scenario);

/* The last start of a period, or rising edge of a trace, at or before `time`; NaN if none. */
double trigger_period_start(const Scenario *scenario, double time);

/* The last whole period that is over by `time`; empty if none. */
Range trigger_last_period(const Scenario *scenario, double time);

/* A late start of the cycle within `when`, chosen to hold the pulses still too; NaN if none. */
double trigger_cycle_start(const Scenario *scenario, Range when);
