/* How finely a period must be divided to make a voltage. */
#pragma once

#define RESOLUTION_BIN_LIMIT 1e8

/* A duty of level/bins. */
typedef struct {
    double level, bins;
} Fraction;

/* The mean voltage at a duty of 0, and at 1. An inverting amplifier makes the second the lower. */
typedef struct {
    double at_zero, at_one;
} DutyScale;

/* The fewest bins that come within `precision` volts of every voltage on the scale. */
double resolution_bins(DutyScale scale, double precision);

Fraction resolution_nearest(DutyScale scale, double volts, double bins);

/* The fewest bins that come that near to this one voltage. */
Fraction resolution_coarsest(DutyScale scale, double volts, double precision);

double resolution_volts(DutyScale scale, Fraction duty);

/* The volts from one level to the next. */
double resolution_step(DutyScale scale, double bins);
