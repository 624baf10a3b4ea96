/* The four-term Blackman-Harris window (Harris, 1978), whose side lobes are 92 dB down. */
#pragma once

#include <math.h>

#include "base/common.h"

/* Its main lobe reaches this many bins to either side. */
enum { TAPER_LOBE = 4 };

/* `share` runs from 0 to 1. */
static inline double taper_at(double share)
{
    const double angle = 2 * PI * share;
    return 0.35875 - 0.48829 * cos(angle) + 0.14128 * cos(2 * angle) - 0.01168 * cos(3 * angle);
}
