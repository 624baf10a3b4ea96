/* Finding the τ and timing that fit best. Each function leaves the buffers with the model's curve.
 */
#pragma once

#include "compare/model.h"
#include "compare/series.h"

/* Tries every τ that the series could show, a factor of two or so apart, so that the start of the
 * search needs no luck. */
void solve_scan(Model *model, const Series *series, FitBuffers *buffers);

/* Levenberg-Marquardt, by cminpack. */
void solve_refine(Model *model, const Series *series, FitBuffers *buffers);

/* The standard error of τ as a share of it, with everything else that is fitted left free. */
double solve_tau_error(Model *model, const Series *series, FitBuffers *buffers);
