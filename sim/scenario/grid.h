/* A scenario worked out for every value of one key, or of two. */
#pragma once

#include "scenario/scenario.h"
#include "scenario/variation.h"

enum { GRID_KEY_LIMIT = 2 };

/* In the unit of the device or amplifier, if there is one. Fixed PWM gives its steady state, and
 * any other source its run. */
typedef struct {
    double mean, ripple;
    double approximation; /* by the small-ripple rule; NaN but for fixed PWM into one stage */
    double settling;
} Outcome;

typedef struct {
    Variation keys[GRID_KEY_LIMIT]; /* the second makes a family of curves */
    size_t key_count;
    Range times; /* the part of each run that is measured; may be endless */

    Outcome *outcomes; /* a curve at a time */
    char *title, *source_path;
    Label unit, band;
    Warnings warnings;
} Grid;

static inline size_t grid_curve_count(const Grid *grid)
{
    return grid->key_count > 1 ? grid->keys[1].count : 1;
}

static inline const Outcome *grid_curve(const Grid *grid, size_t curve)
{
    return grid->outcomes + curve * grid->keys[0].count;
}

/* The caller sets the keys and times. Call grid_free whatever the outcome. */
bool grid_fill(Grid *grid, const cJSON *document, const Origin *origin, Error *error);
void grid_free(Grid *grid);
