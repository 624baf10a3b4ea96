#include "analysis/resolution.h"

/* A voltage that is just on the limit counts as within it, whatever rounding has done. */
#define LENIENCY (1 + 1e-12)

double resolution_bins(Range pin, double precision)
{
    return ceil(range_width(pin) / (2 * precision * LENIENCY));
}

Fraction resolution_nearest(Range pin, double volts, double bins)
{
    return (Fraction){round((volts - pin.min) / range_width(pin) * bins), bins};
}

Fraction resolution_coarsest(Range pin, double volts, double precision)
{
    const double enough = resolution_bins(pin, precision);
    for (uint64_t bins = 1;; bins++) {
        const Fraction duty = resolution_nearest(pin, volts, (double)bins);
        if (duty.bins >= enough ||
            fabs(resolution_volts(pin, duty) - volts) <= precision * LENIENCY)
            return duty;
    }
}
