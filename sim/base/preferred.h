/* Preferred values: the E series of IEC 60063, in which parts are sold, and a scope's 1, 2 and 5.
 *
 * A series is named by its number of values to a decade. Its rungs count from 1.0, which is 0. */
#pragma once

#include "base/common.h"

enum { PREFERRED_USUAL = 12 };

/* 3, 6, 12, 24, 48 and 96 are. */
bool preferred_is_series(int series);

double preferred_value(int series, int rung);

/* The lowest rung that is not below a positive value, rounding aside. */
int preferred_rung_above(int series, double value);

/* The next value above a positive one, or below. */
double preferred_next(int series, double value, bool above);

/* The nearest, by ratio. */
double preferred_nearest(int series, double value);

/* The neighbours of a positive value among ... 0.5, 1, 2, 5, 10 ...; itself if it is one. */
double preferred_up_125(double value);
double preferred_down_125(double value);

/* The next of those above, or below. */
double preferred_next_125(double value, bool above);
