/* Fitting an RC response to a series: which models to try, and which to believe. */
#pragma once

#include "compare/model.h"
#include "compare/series.h"
#include "scenario/scenario.h"

/* What is known before the fit. */
typedef struct {
    const Circuit *circuit; /* or NULL; filter_of takes it */
    const Scenario *source; /* whose signal drove the circuit; or NULL */
    const Trace *input;     /* a digital channel that recorded that signal; or NULL */
    double tolerance;
    bool input_in_counts; /* so its size says nothing of the gain */
} FitHints;

typedef struct {
    Model model;
    Numbers pattern;   /* that the model's drive points into */
    double tau_error;  /* standard, as a share of τ */
    bool levels_known; /* the drive is in volts; otherwise it swings from 0 to 1 */
    bool shortened;    /* the series was cut short, for having too many irregular edges */
    bool ac_coupled;
} Fit;

/* Settles which of the series' samples are clipped or false, and leaves the curve in the buffers.
 * The caller frees the pattern. */
Fit fit_series(Series *series, const FitHints *hints, FitBuffers *buffers);

/* The mean of one of the series' arrays, over whole periods if the drive has them. */
double fit_mean(const Fit *fit, const Series *series, const double *values);
