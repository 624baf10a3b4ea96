#include "circuit/extremes.h"

#include <float.h>

/* A term that turns through more radians than this is bounded by its envelope, not by its chord. */
#define RINGING_RADIANS 3.0
/* A bound this many roundings beyond a range is not worth a search. */
#define ROUNDINGS 8

static double polynomial_at(const double *coefficients, size_t count, double x, double *slope)
{
    double value = 0;
    *slope = 0;
    while (count-- > 0) {
        *slope = *slope * x + value;
        value = value * x + coefficients[count];
    }
    return value;
}

/* The one zero between `low` and `high`: Newton's method, with bisection when that fails. */
static double zero_between(const double *coefficients, size_t count, double low, double high,
                           bool rising)
{
    double x = (low + high) / 2;
    double last_move = high - low;
    for (int i = 0; i < 100 && last_move > 4 * DBL_EPSILON; i++) {
        double slope;
        const double value = polynomial_at(coefficients, count, x, &slope);
        *((value < 0) == rising ? &low : &high) = x;
        double next = x - value / slope;
        if (!(next >= low && next <= high && fabs(next - x) <= last_move / 2))
            next = (low + high) / 2;
        last_move = fabs(next - x);
        x = next;
    }
    return x;
}

static size_t find_zeros(const double *coefficients, size_t count, double *zeros);

static size_t find_turns(const double *coefficients, size_t count, double *turns)
{
    double slope[POLYNOMIAL_LIMIT];
    for (size_t k = 1; k < count; k++)
        slope[k - 1] = (double)k * coefficients[k];
    return count > 2 ? find_zeros(slope, count - 1, turns) : 0;
}

/* Where it changes sign between 0 and 1, in order. By Rolle's theorem its turns lie between those.
 */
static size_t find_zeros(const double *coefficients, size_t count, double *zeros)
{
    double against = 0;
    for (size_t k = 1; k < count; k++)
        against += (coefficients[k] < 0) != (coefficients[0] < 0) ? fabs(coefficients[k]) : 0;
    if (against <= fabs(coefficients[0]))
        return 0;

    double fences[POLYNOMIAL_LIMIT];
    size_t fence_count = find_turns(coefficients, count, fences);
    fences[fence_count++] = 1;
    size_t found = 0;
    bool was_below = coefficients[0] < 0;
    for (size_t i = 0; i < fence_count; i++) {
        double unused;
        const bool below = polynomial_at(coefficients, count, fences[i], &unused) < 0;
        if (below != was_below)
            zeros[found++] =
                zero_between(coefficients, count, i > 0 ? fences[i - 1] : 0, fences[i], was_below);
        was_below = below;
    }
    return found;
}

/* The most that a term's growth can be in size, by `length`. */
static double most_growth(const Term *term, double length)
{
    double by_length = length;
    double for_ever = 1 / creal(term->rate);
    for (int k = 1; k <= term->power; k++) {
        by_length *= rate_scale(term->rate) * length / (k + 1);
        for_ever *= rate_scale(term->rate) / creal(term->rate);
    }
    return lesser(by_length, for_ever);
}

/* A range that holds the curve: its chord, and how far each term can stray from that. A term strays
 * by at most length²/8 times its second derivative. */
static Range bound_of(const Curve *curve)
{
    const double length = curve->length;
    double final = curve->initial;
    Range stray = {0, 0};
    for (const Term *term = curve->terms; term < curve->terms + curve->count; term++) {
        const double moved = creal(term->slope * term->grown);
        if (term->power == 0 && cimag(term->rate) == 0) {
            *(moved > 0 ? &stray.max : &stray.min) +=
                creal(term->slope) *
                lesser(creal(term->rate) * length * length / 8, creal(term->grown));
            final += moved;
        } else if (term->power == 0 && cabs(term->rate) * length > RINGING_RADIANS) {
            const double complex step = term->slope / term->rate;
            stray =
                (Range){stray.min + creal(step) - cabs(step), stray.max + creal(step) + cabs(step)};
        } else {
            const double most =
                cabs(term->slope) * (term->power == 0 ? cabs(term->rate) * length * length / 8
                                                      : most_growth(term, length));
            stray = (Range){stray.min - most, stray.max + most};
            final += moved;
        }
    }
    return (Range){lesser(curve->initial, final) + stray.min,
                   greater(curve->initial, final) + stray.max};
}

static double excess(const Curve *curve, Range range)
{
    const Range bound = bound_of(curve);
    return greater(bound.max - range.max, range.min - bound.min);
}

static void widen_by_turns(const Curve *curve, double tolerance, Range *range)
{
    Polynomial series;
    if (!(excess(curve, *range) > tolerance))
        return;
    if (curve_as_polynomial(curve, &series)) {
        double turns[POLYNOMIAL_LIMIT];
        double unused;
        for (size_t i = find_turns(series.coefficients, series.count, turns); i-- > 0;)
            range_include(range,
                          polynomial_at(series.coefficients, series.count, turns[i], &unused));
        return;
    }
    Curve halves[2];
    curve_part(curve, 0, curve->length / 2, &halves[0]);
    curve_part(curve, curve->length / 2, curve->length, &halves[1]);
    range_include(range, halves[1].initial);
    const bool likelier = excess(&halves[1], *range) > excess(&halves[0], *range);
    widen_by_turns(&halves[likelier], tolerance, range);
    widen_by_turns(&halves[!likelier], tolerance, range);
}

/* Whether it has only plain decays, which all go one way. */
static bool is_monotonic(const Curve *curve)
{
    for (const Term *term = curve->terms; term < curve->terms + curve->count; term++)
        if (term->power > 0 || cimag(term->rate) != 0 ||
            (creal(term->slope) < 0) != (creal(curve->terms[0].slope) < 0))
            return false;
    return true;
}

void curve_widen(const Curve *curve, Range *range)
{
    range_include(range, curve->initial);
    range_include(range, curve_final(curve));
    if (!is_monotonic(curve))
        widen_by_turns(curve, ROUNDINGS * curve_rounding(curve), range);
}

bool curve_crossing(const Curve *curve, double level, bool last, double *time)
{
    const Range bound = bound_of(curve);
    Polynomial series;
    if (!(bound.min <= level && level <= bound.max && bound.min < bound.max))
        return false;
    if (curve_as_polynomial(curve, &series)) {
        double zeros[POLYNOMIAL_LIMIT];
        series.coefficients[0] -= level;
        const size_t count = find_zeros(series.coefficients, series.count, zeros);
        *time = count > 0 ? zeros[last ? count - 1 : 0] * curve->length : 0;
        return count > 0;
    }
    for (int turn = 0; turn < 2; turn++) {
        const double from = (turn == 0) == last ? curve->length / 2 : 0;
        Curve half;
        curve_part(curve, from, from + curve->length / 2, &half);
        if (curve_crossing(&half, level, last, time)) {
            *time += from;
            return true;
        }
    }
    return false;
}

double curve_settling(const Curve *curve, double band)
{
    double horizon = 0;
    double lasting = 0;
    Curve decaying = {.initial = 0};
    for (const Term *term = curve->terms; term < curve->terms + curve->count; term++) {
        if (!(creal(term->rate) > 0)) {
            lasting += term->slope == 0 ? 0 : cabs(term->slope) / cabs(term->rate);
            continue;
        }
        /* What is left of a term is below most_growth · 2^power · e^(−rate t / 2). */
        const double size = ldexp(cabs(term->slope) * most_growth(term, INFINITY), term->power) *
                            (double)curve->count;
        horizon = greater(horizon, 2 * log(2 * size / band) / creal(term->rate));
        decaying.terms[decaying.count++] = *term;
        decaying.initial -= creal(
            term->slope * cpow(conj(term->rate) / cabs(term->rate), term->power) / term->rate);
    }
    if (lasting > band)
        return INFINITY;

    Curve whole;
    double latest = 0;
    curve_part(&decaying, 0, horizon, &whole);
    for (int side = -1; side <= 1; side += 2) {
        double time;
        if (curve_crossing(&whole, side * band, true, &time))
            latest = greater(latest, time);
    }
    return latest;
}
