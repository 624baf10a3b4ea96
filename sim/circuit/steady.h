/* What theory says of fixed PWM, with no run at all. */
#pragma once

#include "circuit/engine.h"

/* The band, as a share of the step, that "settled" means. */
#define SETTLING_BAND 0.01

typedef struct {
    double mean, rms;
    Range output;
} Steady;

double steady_mean(const Circuit *circuit, double duty);

Steady steady_state(const Ladder *ladder, PeriodTiming timing);

/* One stage's charge, with t from the rising edge: a e^(-t/τ) + high, then d e^(-t/τ) + low. */
typedef struct {
    double a, high;
    double d, low; /* d is infinite for t1 over 709 τ */
} Charges;

Charges steady_charges(const Ladder *ladder, PeriodTiming timing);

/* The small-ripple approximation for one stage: swing · d (1 - d) T/τ. */
double steady_small_ripple(const Ladder *ladder, PeriodTiming timing);

/* The time that the output takes, after a step in the pin's mean, to come within the share `band`
 * of the step for good: τ ln(1/band) for one stage. */
double steady_settling(const Ladder *ladder, double band);

/* The time after which an engine that has not yet run, on fixed PWM, stays within `volts` of its
 * steady state. */
double steady_reached(const Engine *engine, double volts);
