/* Where a curve turns, and where it crosses a level. A curve is halved until each part either
 * cannot hold what is sought, by a bound, or is short enough to be a polynomial. So nothing is
 * missed, however often it rings. */
#pragma once

#include "circuit/curve.h"

/* Widens `range` to take in the whole curve, its turns included. */
void curve_widen(const Curve *curve, Range *range);

/* The first time at which it passes through `level`, or the last. Returns false if it never does.
 */
bool curve_crossing(const Curve *curve, double level, bool last, double *time);

/* The time after which a curve that heads for 0 stays within `band` of that, its length aside.
 * INFINITY if it never does. */
double curve_settling(const Curve *curve, double band);
