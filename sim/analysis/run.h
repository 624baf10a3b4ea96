/* One whole run, measured over a window. */
#pragma once

#include "circuit/measure.h"
#include "scenario/scenario.h"

typedef struct {
    double duration;
    Range window; /* times */
    Measure measure;
    double final; /* the output at the run's end */
    uint64_t edges;
} Run;

/* The last whole period of a run of fixed PWM, or the whole run if it is shorter than that. */
Range run_last_period(double period, double duration);

/* What is measured unless the user says: that for fixed PWM, the last PATTERN_PERIODS for any other
 * constant duty, and otherwise the whole run. */
Range run_usual_window(const Scenario *scenario);

/* `window` lies within the run. */
bool run_measure(Engine engine, double duration, Range window, const Progress *progress, Run *run,
                 Error *error);

/* Runs the scenario's firmware, if it has any, up to `until` seconds, and gathers its warnings.
 * Fails if it has crashed by then. */
bool run_firmware(Scenario *scenario, double until, const Progress *progress, Error *error);
