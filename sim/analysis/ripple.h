/* What a filter is asked to do, and how near its ripple comes to the limit.
 *
 * Voltages here are the ones that the user gets at the end: with the load on, and after any
 * amplifier. */
#pragma once

#include "circuit/mapping.h"
#include "circuit/network.h"

typedef enum { DUTY_WORST, DUTY_GIVEN, DUTY_FOR_VOLTAGE } DutyRule;

typedef enum { RIPPLE_IN_VOLTS, RIPPLE_OF_MEAN, RIPPLE_OF_FULL_SCALE } RippleUnit;

typedef struct {
    Circuit pin; /* its levels and resistance, and the load */
    Mapping amplifier;
    double period;
    double bins; /* that a duty is rounded to; 0 for none */

    DutyRule duty_rule; /* where the ripple is to be met */
    double duty;        /* for DUTY_GIVEN */
    double voltage;     /* the mean, for DUTY_FOR_VOLTAGE */
    double ripple;      /* the most allowed, peak to peak */
    RippleUnit ripple_unit;

    double band;    /* a share of the step, for settling */
    double current; /* the most that the pin may give, into an empty capacitor */
    double droop;   /* the share of the output that the load may cost */
    int series;     /* 12 for E12 */
} DesignTarget;

typedef struct {
    double duty;
    double mean;
    double volts;    /* peak to peak, as if the amplifier's rails took none of it away */
    double of_limit; /* the ripple over what is allowed: 1 or less will do */
} Ripple;

/* The lowest and the highest mean that any duty gives through this circuit. */
Range ripple_full_scale(const Circuit *circuit, const Mapping *amplifier);

/* The duty whose mean is `volts`. It is outside 0 to 1 if the pin cannot make that. */
double ripple_duty_for(const Circuit *circuit, const Mapping *amplifier, double volts);

/* At the duty that the target asks for; with DUTY_WORST, at `trial_duty`. */
Ripple ripple_try(const DesignTarget *target, Network *network, double trial_duty);

/* The same, but with DUTY_WORST it searches for the duty that comes nearest to the limit. */
Ripple ripple_worst(const DesignTarget *target, Network *network);
