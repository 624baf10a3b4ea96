/* How much less a fit knows when its residuals are not independent. */
#pragma once

#include "compare/series.h"

static inline double dot_product(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* How many of the residuals it takes to tell as much as one independent sample: 1 or more. */
double correlation_length(const Series *series, const double *residuals);

/* The standard error of one parameter, if the noise may carry over from sample to sample. `columns`
 * holds `count` arrays of `rows` values: the effect of each parameter on the curve, and last the
 * residuals. The first is the parameter's own, less all that the others could imitate. */
double correlation_error(const double *columns, size_t count, size_t rows);
