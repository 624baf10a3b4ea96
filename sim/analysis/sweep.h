/* A scenario worked out for every value of one key, or of two. */
#pragma once

#include "analysis/sweep_key.h"
#include "scenario/scenario.h"
#include "json/json.h"

enum { SWEEP_KEY_LIMIT = 2 };

/* In the unit of the device or amplifier, if there is one. Fixed PWM gives its steady state, and
 * any other source its run. */
typedef struct {
    double mean, ripple;
    double approximation; /* by the small-ripple rule; NaN but for fixed PWM into one stage */
    double settling;
} SweepPoint;

typedef enum {
    SWEEP_MEAN,
    SWEEP_RIPPLE,
    SWEEP_APPROXIMATION,
    SWEEP_SETTLING,
    SWEEP_FIGURES
} SweepFigure;

static inline double sweep_figure(const SweepPoint *point, SweepFigure figure)
{
    return (const double[]){point->mean, point->ripple, point->approximation,
                            point->settling}[figure];
}

typedef struct {
    SweepKey keys[SWEEP_KEY_LIMIT]; /* the second makes a family of curves */
    size_t key_count;
    Range times; /* the part of each run that is measured; may be endless */

    SweepPoint *points; /* a curve at a time */
    char *title, *source_path;
    Label unit, band;
    Warnings warnings;
} Sweep;

static inline size_t sweep_curve_count(const Sweep *sweep)
{
    return sweep->key_count > 1 ? sweep->keys[1].count : 1;
}

static inline const SweepPoint *sweep_curve(const Sweep *sweep, size_t curve)
{
    return sweep->points + curve * sweep->keys[0].count;
}

/* The figures of one scenario. */
bool sweep_point(Scenario *scenario, Range times, const Progress *progress, SweepPoint *point,
                 Error *error);

/* The caller sets the keys and times. Call sweep_free whatever the outcome. */
bool sweep_fill(Sweep *sweep, const cJSON *json, const Origin *origin, Error *error);
void sweep_free(Sweep *sweep);
