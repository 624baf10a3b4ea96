/* Every threshold that a fit or a verdict depends on, with its reason.
 *
 * "Range" is the output's peak to peak, "spread" its standard deviation, and "noise" the standard
 * deviation of its sample-to-sample scatter. A name that ends in _NOISES is a multiple of the
 * noise.
 */
#pragma once

#include "base/range.h"

/* series.c: which samples are used. */

#define SAMPLES_AMPLE 12000 /* more than this only cost time, so they are averaged in blocks */
#define SAMPLES_MOST 500000 /* a fit of more would take seconds */
#define BLURRING_STEP 0.06  /* of the range, from block to block: averaging would bias τ */
#define BLURRING_NOISES 16  /* sums of four samples differ by 2.8 noises RMS; this is 5.7 σ */
#define FALSE_JUMP 0.1      /* of the range: no RC goes out and back so far in two samples */
#define FALSE_NOISES 8      /* noise alone does not reach this in a billion samples */
#define FALSE_OVER_SLOPE 4  /* a false sample stands this many slopes clear of its neighbours */
#define BENDING_NOISE 0.5   /* for true noise the two estimates agree to far better than this */
#define SPIKE_REACH 16 /* samples to each side: a probe's ringing dies within about this many */
#define SPIKE_SPAN \
    4 /* times the usual gap: across a longer one, a true peak can look like a spike */
#define RINGING_RANGE 0.7 /* ringing that widens the range by less is left for the fit to find */
#define RINGING_SPREAD \
    0.12 /* of its range: what is left must be a wave, and not the spikes' tails */
#define PADDING_SHARE 0.01 /* of the record: scopes pad a few samples at an end, never more */
#define FLAT_SAMPLES 4     /* fewer equal samples at an extreme are just a rounded peak */

/* recover.c: finding edges in the output. */

#define SMOOTHED_NOISE 0.01   /* of the range: what smoothing aims to leave */
#define SMOOTHING_SHARE 0.005 /* of the record: wider smoothing would hide real edges */
#define SWING_NOISES 9        /* smoothed noise spans about this, peak to peak, in a long record */
#define LEG_LOW 0.15          /* a leg's foot is found from the times at these two shares of its */
#define LEG_HIGH 0.35         /* height, which are clear of the noise and still nearly straight */
#define LEG_BACK 0.65         /* for an exponential, ln(1/0.85) / ln(0.85/0.65) is 0.61 */
#define REGULAR_PERIOD 0.2    /* noise moves a recovered edge by less; a missed one, by far more */

/* align.c and solve.c: how far the search goes. */

#define STRETCH_REACH 0.08 /* real firmware is a few per cent off its intended period */
#define SAMPLES_A_PERIOD 3 /* with fewer, the samples cannot show a period's ripple */
#define SAMPLES_FOR_TRIM 8 /* a period: with fewer, pulse width shows only as an offset */
#define TRIM_REACH 0.05    /* of a period: what a slow digitalWrite adds to a pulse */
#define PERIOD_REACH 0.2   /* a first guess is this good, and beyond it lie the aliases */
#define FIRST_PARTING \
    1e-4 /* repeated poles are parted by this share, and then by twice as much ... */
#define PARTING_TRIES 12 /* ... up to 20 %, which eight equal stages need */
#define SCAN_LIMIT 400   /* steps, however sharp a resonance is */
#define SCAN_STEP 0.8    /* in ln τ: the misfit has no two minima this close */
#define SHORT_RECORD \
    2000 /* samples: in a longer one, sums of residuals show their correlation well */
#define WHITE_NOISE_ODDS 2 /* beforehand, against each of eight degrees of correlation */
#define CHANCE_SIGMAS 3    /* an excess of variance beyond this is correlation, not chance */

/* fit.c: which model is believed. */

#define CLEARLY_BETTER 0.9   /* a model with more to fit must leave this share of the residuals */
#define AT_NOISE_NOISES 1.15 /* the estimate of the noise is good to about 15 % ... */
#define AT_NOISE_SPREAD 1e-4 /* ... and a file's rounding leaves this much where it has none */
#define CLOSE_NOISES 1.3     /* a curve with this much residual explains all but the noise ... */
#define CLOSE_SPREAD 0.02    /* ... and real parts' small flaws */
#define RESTING_SPREAD                                                                            \
    0.004                    /* ... or, to rule out clipping, only what a converter's steps leave \
                              */
#define IDEAL_INPUT_SAG 1e-3 /* of its swing: less sag than this does not move τ */
#define EDGE_JUMP 0.9        /* of the input's swing, between two samples: a whole edge */
#define EDGE_SLIP 0.75 /* of its gap: an edge lies within half of it, and noise adds a little */
#define IRREGULAR_SWING 0.15 /* of the range: smaller swings are not worth an edge of their own */
#define SAMPLES_AN_EDGE 6    /* with fewer, free edges could imitate any curve */
#define SIGNIFICANT_GAIN 12  /* in χ², for one more parameter: chance gives it once in 2000 */
#define UNRESOLVED_PERIODS 3 /* with τ this many periods, a ripple may be too fine to see */
#define UNITY_GAIN 0.1       /* a gain this near 1 is a step to the pin's own level */
#define ESR_STEP_LIMIT 0.25  /* of the range: a larger step is not a capacitor's own resistance */
#define CLIP_RESIDUALS 3     /* a curve this many RMS residuals beyond a flat shows clipping ... */
#define CLIP_RANGE 0.01      /* ... if that is also a visible share of the range */
#define OUTLIER_SHARE 0.04   /* of the samples: more that are far off mean a wrong model */
#define OUTLIER_SIGMAS 6     /* of the typical residual: noise reaches this once in 500 million */
#define OUTLIER_RANGE 0.02   /* of the range: a smaller miss does no harm */
#define OUTLIER_TAUS 0.2     /* a burst that lasts longer is part of the response, and no spike */
#define OUTLIER_ROUNDS 4     /* each refit shows smaller spikes; ringing needs two or three */
#define GROUND_OFFSET 0.03   /* of the swing: a scope's offset error is a few per cent */
#define MEAN_ABOVE_ZERO 0.02 /* of the swing: a smaller mean says nothing of the gain */
#define SETTLED_TAUS 5       /* after this many, under 1 % of a start is left */
#define WEAK_SHAPE 0.008     /* with a larger error of τ, known levels say more than the shape */
#define NEARLY_AS_GOOD 1.1   /* residuals this alike do not choose between two values of τ */
#define AC_MEAN 0.2          /* of the range: a mean this near 0 V suggests AC coupling ... */
#define AC_MEAN_RATIO 4      /* ... if the input's mean is this many times as large ... */
#define AC_INPUT_LOW 0.1     /* ... and the input goes below 0 V by less than this of its swing */

/* sparse.c: edges in a short record. */

#define SPARSE_SAMPLES \
    300 /* in a longer record the turns are plain, and the search would be slow */
#define HOP_MUST_GAIN 0.99 /* less is only the solver stopping at another place */
#define HOP_ROUNDS 3       /* an edge is seldom more than two gaps from its turn */

/* pairing.c, reading.c and derived.c: which channels belong together. Misfits are residuals over
 * the spread. */

#define UNRELATED 0.7         /* under half of the variance is explained */
#define LIKELY 0.15           /* 98 % of it is */
#define SHARED_TIME 0.5       /* channels of one trigger overlap by more than this */
#define PROBE_FACTOR 10       /* a ×1/×10 mistake; nothing passive amplifies more */
#define FAINT_GAIN 0.005      /* less than this is crosstalk between channels */
#define FAINT_CHI_SQUARED 200 /* far beyond what a scan over τ can find in noise */
#define CANDIDATE_LIMIT 16    /* in one run: every pair of them is fitted */
#define DEEP_RECORD                                                                               \
    50000                 /* samples: beyond this, the first pair that fits at the noise is taken \
                           */
#define MISFIT_FLOOR 1e-3 /* below this, rounding decides which of two fits is the closer */
#define INPUT_MUST_GAIN \
    0.7 /* an input that is not square must leave this share of the residuals ... */
#define RUN_MUST_GAIN \
    0.2 /* ... and this share, if it is an RC response itself, as another run is */
#define PASSIVE_GAIN ((Range){0.5, 1.1}) /* between two stages of one ladder */
#define SHARP_EDGES 0.1   /* of the output's τ: an input with quicker edges is a square wave */
#define SAME_SIGNAL 0.004 /* of the spread: what rounding to three figures leaves of a formula */
#define EVEN_ROWS 0.01    /* of a step: times that were set, and not read off a stopwatch */
#define ABOUT_EQUAL 1.3   /* misfits within this ratio do not choose between two readings */
#define OTHER_TAU 0.1     /* readings whose τ differ by less give the same answer */
#define COUNTS_ABOVE 24   /* whole numbers with no unit that pass this are counts, and not volts */
#define SQUARE 0.85       /* PWM scores 1, a sine 0.64 and a triangle 0.5 */

/* comparison.c */

#define NO_TREND 0.9   /* of the range: ends nearer than this show no rise under way */
#define TREND_NOISES 3 /* the scatter of one sample less another */
#define REPEATS 0.05   /* of the range: a wave that comes back this near is periodic */

/* judge_shape.c: is it an RC response? */

#define WHOLE_LIMIT 0.09       /* of the spread; real probes and parts reach a third of this */
#define WHOLE_NOISES 0.1       /* what is left of the noise after it is taken off */
#define MOVING_LIMIT 0.08      /* of the way still to go, while moving; likewise a third */
#define MOVING_GAP 0.02        /* of the range: nearer than this to its target, it has settled */
#define COARSE_ALLOWANCE 0.3   /* times step/τ: the scope's own rise time shows in a quick edge */
#define NOISE_MARGIN 1.1       /* the estimate of the noise is often a little low */
#define ROUGH_FIT 0.3          /* of the spread: a fit within this has the right outline */
#define NO_FIT 0.5             /* of the spread: beyond this, it has not */
#define FLAT_NOISES 3          /* a larger spread is plainly a signal */
#define FLAT_CHI_SQUARED 60    /* a search over τ and timing finds up to about 40 in pure noise */
#define OVERSHOOT 0.08         /* of the range; a probe that is badly trimmed gives about 0.05 */
#define PEAK_NOISES 4          /* the highest of some thousands of samples of noise */
#define LARGE_SWING 0.55       /* of the range: over half, so that ringing does not count */
#define SMALL_SWING 0.04       /* of the range: ringing that can be seen */
#define RINGS_A_SWING 30       /* more small swings than this to a large one are a ripple */
#define SPIKE_JUMP 0.3         /* of the range, in two samples: a high-pass filter's edge */
#define HIGH_PASS_BALANCE 0.25 /* a high-pass filter's output returns this near to its middle */
#define GAIN_LIMIT 25          /* a probe set wrongly gives 10 */
#define UNRESOLVED_TAU 0.8     /* samples: a shorter τ makes over 70 % of a step in one */
#define UNRESOLVED_JUMP 0.5    /* of the range, in two samples, confirms that */
#define TAU_ERROR_LIMIT 0.1    /* a τ with a larger standard error is not worth stating */

/* judge_values.c: which mistake would explain a difference? "Near" is a share of the value. */

#define NEAR_PROBE_FACTOR 0.2 /* the parts' tolerances come on top of the factor */
#define NEAR_DECADE 0.25      /* likewise, with a capacitor 20 % off */
#define NEAR_TIME_UNIT 0.5    /* likewise; the units are a thousand apart, so this can be wide */
#define NEAR_SUPPLY 0.07      /* USB gives 5 V ± 5 %, and a scope is good to 2 % */
#define NEAR_SAME_FACTOR 0.15 /* two measured ratios, each with its parts' tolerance */
#define NEAR_METER 0.3        /* a load worked out from a small loss of level is rough */
#define SCOPE_INPUT_OHMS 1e6  /* the standard for a scope's input */
#define LOADED_GAIN 0.95      /* a smaller loss is within a scope's accuracy */
#define AC_BENDS_PERIOD 4e-3  /* s: a 10 Hz coupling then droops by a quarter in a period */
#define SOURCE_OHMS ((Range){5, 120})          /* from a strong pin to a weak one */
#define PROBE_FARADS ((Range){5e-12, 200e-12}) /* from a ×10 probe to a ×1 with its cable */
#define OTHER_PERIOD 0.1 /* beyond any clock's error: the timing is not the scenario's */
#define OTHER_DUTY 0.05  /* likewise, beyond any rounding to bins */
#define ERROR_SIGMAS 3   /* two values this many errors apart differ */
