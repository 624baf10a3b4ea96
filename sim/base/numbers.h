/* Searching and ranking arrays of numbers, none of which is NaN. */
#pragma once

#include "base/common.h"

/* How many of the ascending `values` are at most `limit`. */
size_t numbers_count_until(const double *values, size_t count, double limit);

void numbers_sort(double *values, size_t count);

/* Sorts `values`, of which there is at least one. Of two middle values it gives the lower. */
double numbers_median(double *values, size_t count);
