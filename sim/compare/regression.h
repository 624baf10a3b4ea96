/* Linear least squares, over the samples of a series that are used. */
#pragma once

#include "circuit/circuit.h"
#include "compare/series.h"

enum { TERM_LIMIT = STORE_LIMIT + 2 };

/* target ≈ constant + Σ weight[k] terms[k]. */
typedef struct {
    const double *terms[TERM_LIMIT + 1]; /* the target comes last */
    size_t count;
    double means[TERM_LIMIT + 1];
    double products[TERM_LIMIT + 1][TERM_LIMIT + 1]; /* about those means */
    double weights[TERM_LIMIT];
    double constant;
} Regression;

/* A term that the earlier ones all but account for gets no weight. Returns the RMS that is left,
 * which is good only to about a millionth of the target's own. */
double regression_solve(Regression *regression, const Series *series);
