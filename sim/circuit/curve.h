/* A voltage relaxing under a constant drive, for 0 <= t <= length:
 *
 *     v(t) = initial + Σ step[i] (1 - exp(-rate[i] t))
 *
 * Written about its start, with expm1, it keeps its digits when τ dwarfs the length. */
#pragma once

#include "base/range.h"
#include "circuit/ladder.h"

typedef struct {
    double length;
    double initial;
    size_t order;
    const double *rate;               /* ascending */
    double step[LADDER_STAGE_LIMIT];  /* how far each term would move, given for ever */
    double risen[LADDER_STAGE_LIMIT]; /* the share of that made by the end */
} Curve;

/* 1 - exp(-x): the share of a step that is made in x time constants. */
static inline double rise(double x)
{
    return -expm1(-x);
}

/* The mean of rise() from 0 to x, given `risen` = rise(x). */
static inline double mean_rise(double x, double risen)
{
    if (x > 0.02)
        return 1 - risen / x;
    /* That difference would cancel here; its Taylor series does not. */
    const double tail = 1.0 / 120 - x * (1.0 / 720 - x * (1.0 / 5040 - x * (1.0 / 40320)));
    return x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * tail)));
}

double curve_at(const Curve *curve, double t);
double curve_final(const Curve *curve);
double curve_mean(const Curve *curve);

/* The mean of a(t) b(t), for two curves of the same length and rates. */
double curve_mean_product(const Curve *a, const Curve *b);

/* Finds the times strictly inside the curve at which it turns, in order, and returns how many:
 * fewer than its order. */
size_t curve_turns(const Curve *curve, double *times);

/* The same, for the times at which it passes through `level`: no more than its order. */
size_t curve_crossings(const Curve *curve, double level, double *times);

/* The stretch between two times, as a curve of its own. */
Curve curve_part(const Curve *curve, double from, double to);

/* Widens `range` to take in the whole curve, its turns included. */
void curve_widen(const Curve *curve, Range *range);

/* The time after which the curve stays within `band` of where it is heading, its length aside. */
double curve_settling(const Curve *curve, double band);
