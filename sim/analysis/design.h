/* Choosing real parts for the filter that settles soonest, of those that keep the ripple down. */
#pragma once

#include "analysis/ripple.h"

enum { DESIGN_STAGE_LIMIT = 3 };

/* A probe or an ADC's input upsets larger resistors, and strays upset smaller capacitors. */
#define DESIGN_RESISTORS ((Range){10, 100e3})
#define DESIGN_CAPACITORS ((Range){100e-12, 1000e-6})

#define DESIGN_USUAL_CURRENT 0.02 /* amperes: what an ATmega328P's pin is rated for */
#define DESIGN_USUAL_DROOP 0.05

typedef struct {
    bool found;
    Circuit circuit;
    Ripple ripple;   /* at the duty asked for, or else at the worst */
    double settling; /* infinite if none was found */
    double cutoff;   /* set only by design_for_cutoff */
} Design;

/* The one ideal, unloaded stage that just meets the ripple: 1 Ω, so that its C is the least τ.
 * Where no τ is enough it is not `found`, and its ripple says at which duty. */
Design design_ideal_stage(const DesignTarget *target);

/* One stage is the best there is. More are searched for about the best of ideal parts. */
Design design_filter(const DesignTarget *target, size_t stages);

/* A Sallen-Key stage, after one RC stage if `order` is 3. */
Design design_active(const DesignTarget *target, size_t order);

/* One RC stage, or a Butterworth Sallen-Key, whose cutoff is nearest to `hertz`. It has no ripple.
 */
Design design_for_cutoff(const DesignTarget *target, double hertz, bool active);
