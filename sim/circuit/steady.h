/* What theory says of fixed PWM, with no run at all. */
#pragma once

#include "circuit/engine.h"

/* The band, as a share of the step, that "settled" means. */
#define SETTLING_BAND 0.01

typedef struct {
    bool exists; /* an integrator has none, unless its input's mean is 0 */
    double mean, rms;
    Range output;
} Steady;

Steady steady_state(Network *network, const Period *period);

/* The output's extremes alone, for one pin. Empty if there is no steady state. */
Range steady_range(Network *network, PeriodTiming timing);

static inline Steady steady_of_engine(const Engine *engine)
{
    const Period period = engine_period(engine);
    return steady_state(engine->network, &period);
}

/* One stage's charge, with t from the rising edge: a e^(-t/τ) + high, then d e^(-t/τ) + low. */
typedef struct {
    double a, high;
    double d, low; /* d is infinite for t1 over 709 τ */
} Charges;

Charges steady_charges(Network *network, PeriodTiming timing);

/* The small-ripple approximation for one stage: swing · d (1 - d) T/τ. */
double steady_small_ripple(const Network *network, PeriodTiming timing);

/* What the output does after a step in the first pin's mean. A band or an overshoot is a share of
 * the output's own step, or of the pin's if the output comes back to where it was. */
double steady_settling(const Network *network, double band); /* τ ln(1/band) for one stage */
double steady_overshoot(const Network *network);

/* The time after which an engine that has not yet run, on fixed PWM, stays within `volts` of its
 * steady state. INFINITY if it never does. */
double steady_reached(const Engine *engine, double volts);
