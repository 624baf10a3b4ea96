/* How finely a period must be divided to make a voltage. */
#pragma once

#include "base/range.h"

#define RESOLUTION_BIN_LIMIT 1e8

/* A duty of level/bins. */
typedef struct {
    double level, bins;
} Fraction;

/* The fewest bins that come within `precision` of every voltage between the pin's two. */
double resolution_bins(Range pin, double precision);

Fraction resolution_nearest(Range pin, double volts, double bins);

/* The fewest bins that come that near to this one voltage. */
Fraction resolution_coarsest(Range pin, double volts, double precision);

static inline double resolution_volts(Range pin, Fraction duty)
{
    return pin.min + range_width(pin) * duty.level / duty.bins;
}
