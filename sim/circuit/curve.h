/* A voltage under a constant drive, for 0 <= t <= length. For one RC stage it is
 *
 *     v(t) = u + (v0 − u) e^(−t/τ)  =  v0 + slope · τ (1 − e^(−t/τ)),   where slope = (u − v0)/τ.
 *
 * The second form keeps its digits when τ dwarfs the length, and holds for an integrator too. Any
 * other circuit has a term of that form for each of its modes. */
#pragma once

#include "base/range.h"
#include "circuit/modes.h"

/* It adds the real part of slope × term_growth(rate, power, t). A mode of repeated poles has a row
 * of terms, with powers from 0 up. */
typedef struct {
    double complex rate, slope;
    double complex grown; /* term_growth at the curve's end */
    int power;
} Term;

/* It is large, and only `count` of its terms are set, so it is passed by address. */
typedef struct {
    double length, initial;
    size_t count;
    Term terms[CURVE_TERM_LIMIT];
} Curve;

/* 1 − e^(−x): the share of a step that is made in x time constants. */
static inline double rise(double x)
{
    return -expm1(-x);
}

double complex complex_rise(double complex x);

/* The mean of rise() from 0 to x, given `risen` = rise(x). */
double complex mean_rise(double complex x, double complex risen);

double complex term_growth_in_general(double complex rate, int power, double t);

/* The integral from 0 to t of e^(−rate s) (|rate| s)^power / power!. For one stage, τ (1 −
 * e^(−t/τ)). */
static inline double complex term_growth(double complex rate, int power, double t)
{
    if (power == 0 && cimag(rate) == 0 && creal(rate) != 0)
        return rise(creal(rate) * t) / creal(rate);
    return term_growth_in_general(rate, power, t);
}

double curve_at(const Curve *curve, double t);
double curve_final(const Curve *curve);
double curve_mean(const Curve *curve);
double curve_mean_square(const Curve *curve);

/* Sets `part` to the stretch between two times. Terms that have died away by then are left out. */
void curve_part(const Curve *curve, double from, double to, Curve *part);

/* The size of the rounding in its values. */
double curve_rounding(const Curve *curve);

enum { POLYNOMIAL_LIMIT = 40 };

/* Σ coefficients[k] (t / length)^k */
typedef struct {
    double coefficients[POLYNOMIAL_LIMIT];
    size_t count;
} Polynomial;

/* If the curve is short beside all its time constants, its Taylor series ends within rounding after
 * a few terms. Then this sets the series and returns true. */
bool curve_as_polynomial(const Curve *curve, Polynomial *polynomial);
