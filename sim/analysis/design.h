/* Choosing real parts for the filter that settles soonest, of those that keep the ripple down. */
#pragma once

#include "base/range.h"
#include "circuit/ladder.h"

enum { DESIGN_STAGE_LIMIT = 3 };

/* Larger resistors are upset by a probe or a converter's input, and smaller capacitors by strays.
 */
#define DESIGN_RESISTORS ((Range){10, 100e3})
#define DESIGN_CAPACITORS ((Range){100e-12, 1000e-6})

typedef struct {
    Circuit pin; /* its levels and resistance, and the load */
    double period;
    double duty; /* NaN for the worst */
    double ripple;
    bool of_the_mean; /* the ripple is a share of that, and not in volts */
    double band;      /* a share of the step, for settling */
    double current;   /* the most that the pin may give, into an empty capacitor */
    double droop;     /* the share of the output that the load may cost */
    int series;
} Brief;

typedef struct {
    bool found;
    Circuit circuit;
    double ripple;   /* in volts, at design_duty */
    double settling; /* infinite if none was found */
} Design;

double design_duty(const Brief *brief);

/* The least τ of one stage that will do, whatever its parts. */
double design_least_tau(const Brief *brief);

/* One stage is the best there is. More are searched for about the best of ideal parts. */
Design design_filter(const Brief *brief, size_t stages);
