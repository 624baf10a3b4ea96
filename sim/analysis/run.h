/* One whole run, measured over a window. */
#pragma once

#include "analysis/measure.h"

typedef struct {
    double duration;
    Range window; /* times */
    Measure measure;
    double final; /* the output at the run's end */
    uint64_t edges;
} Run;

/* The last whole period of a run of fixed PWM, or the whole run if it is shorter than that. */
Range run_last_period(double period, double duration);

/* `window` lies within the run. */
bool run_measure(Engine engine, double duration, Range window, const Progress *progress, Run *run,
                 Error *error);
