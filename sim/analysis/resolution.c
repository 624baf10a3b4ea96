#include "analysis/resolution.h"

#include <math.h>
#include <stdint.h>

/* A voltage that is just on the limit counts as within it, whatever rounding has done. */
#define LENIENCY (1 + 1e-12)

double resolution_bins(DutyScale scale, double precision)
{
    return ceil(resolution_step(scale, 1) / (2 * precision * LENIENCY));
}

Fraction resolution_nearest(DutyScale scale, double volts, double bins)
{
    return (Fraction){round((volts - scale.at_zero) / (scale.at_one - scale.at_zero) * bins), bins};
}

Fraction resolution_coarsest(DutyScale scale, double volts, double precision)
{
    const double enough = resolution_bins(scale, precision);
    for (uint64_t bins = 1;; bins++) {
        const Fraction duty = resolution_nearest(scale, volts, (double)bins);
        if (duty.bins >= enough ||
            fabs(resolution_volts(scale, duty) - volts) <= precision * LENIENCY)
            return duty;
    }
}

double resolution_volts(DutyScale scale, Fraction duty)
{
    return scale.at_zero + (scale.at_one - scale.at_zero) * duty.level / duty.bins;
}

double resolution_step(DutyScale scale, double bins)
{
    return fabs(scale.at_one - scale.at_zero) / bins;
}
