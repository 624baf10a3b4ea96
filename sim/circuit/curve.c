#include "circuit/curve.h"

#include <float.h>

double curve_at(const Curve *curve, double t)
{
    double volts = curve->initial;
    for (size_t i = 0; i < curve->order; i++)
        volts += curve->step[i] * rise(curve->rate[i] * t);
    return volts;
}

double curve_final(const Curve *curve)
{
    double volts = curve->initial;
    for (size_t i = 0; i < curve->order; i++)
        volts += curve->step[i] * curve->risen[i];
    return volts;
}

double curve_mean(const Curve *curve)
{
    double volts = curve->initial;
    for (size_t i = 0; i < curve->order; i++)
        volts += curve->step[i] * mean_rise(curve->rate[i] * curve->length, curve->risen[i]);
    return volts;
}

/* Two modes of nearly the same rate have huge steps that cancel. The closed form of a product
 * loses the square of that factor in accuracy: 1e-11 at this limit. */
#define CANCELLATION_LIMIT 300

static bool steps_cancel(const Curve *curve)
{
    double sum = 0;
    double sizes = 0;
    for (size_t i = 0; i < curve->order; i++) {
        sum += curve->step[i];
        sizes += fabs(curve->step[i]);
    }
    return sizes > CANCELLATION_LIMIT * (fabs(curve->initial) + fabs(sum));
}

/* Eight-point Gauss-Legendre quadrature, on panels that begin at the quickest time constant and
 * double in length. That is good to 1e-12 for every rate, and loses the factor only once. */
static double mean_product_by_quadrature(const Curve *a, const Curve *b)
{
    static const double nodes[] = {0.1834346424956498, 0.5255324099163290, 0.7966664774136267,
                                   0.9602898564975363};
    static const double weights[] = {0.3626837833783620, 0.3137066458778873, 0.2223810344533745,
                                     0.1012285362903763};
    double area = 0;
    Range panel = {0, lesser(1 / a->rate[a->order - 1], a->length)};
    while (panel.min < a->length) {
        const double half = range_width(panel) / 2;
        for (size_t i = 0; i < COUNT_OF(nodes); i++) {
            for (int side = -1; side <= 1; side += 2) {
                const double t = range_middle(panel) + side * half * nodes[i];
                area += half * weights[i] * curve_at(a, t) * curve_at(b, t);
            }
        }
        panel = (Range){panel.max, lesser(2 * panel.max, a->length)};
    }
    return area / a->length;
}

double curve_mean_product(const Curve *a, const Curve *b)
{
    if (a->length > 0 && (steps_cancel(a) || steps_cancel(b)))
        return mean_product_by_quadrature(a, b);
    const double *risen = a->risen;
    double x[LADDER_STAGE_LIMIT];
    double mean[LADDER_STAGE_LIMIT];
    double product = a->initial * b->initial;
    for (size_t i = 0; i < a->order; i++) {
        x[i] = a->rate[i] * a->length;
        mean[i] = mean_rise(x[i], risen[i]);
        product += (a->initial * b->step[i] + b->initial * a->step[i]) * mean[i];
        for (size_t j = 0; j <= i; j++) {
            /* rise(x) rise(y) = rise(x) + rise(y) - rise(x + y) */
            const double jointly = risen[i] + risen[j] - risen[i] * risen[j];
            const double both = mean[i] + mean[j] - mean_rise(x[i] + x[j], jointly);
            product += (a->step[i] * b->step[j] + (j < i ? a->step[j] * b->step[i] : 0)) * both;
        }
    }
    return product;
}

/* Σ weight[i] exp(-rate[i] t), with rates ascending. */
typedef struct {
    size_t count;
    double weight[LADDER_STAGE_LIMIT + 1];
    double rate[LADDER_STAGE_LIMIT + 1];
} Decays;

/* The sum and its slope, both over exp(-rate[0] t): that moves no zero, and cannot underflow. */
static double decays_at(const Decays *sum, double t, double *slope)
{
    double value = sum->weight[0];
    *slope = 0;
    for (size_t i = 1; i < sum->count; i++) {
        const double rate = sum->rate[i] - sum->rate[0];
        const double term = sum->weight[i] * exp(-rate * t);
        value += term;
        *slope -= rate * term;
    }
    return value;
}

/* The one zero between `low` and `high`: Newton's method, with bisection when that fails. */
static double zero_between(const Decays *sum, double low, double high, bool rising)
{
    double t = (low + high) / 2;
    double last_move = high - low;
    for (int i = 0; i < 200 && last_move > 4 * DBL_EPSILON * t; i++) {
        double slope;
        const double value = decays_at(sum, t, &slope);
        *((value < 0) == rising ? &low : &high) = t;
        double next = t - value / slope;
        if (!(next >= low && next <= high && fabs(next - t) <= last_move / 2))
            next = (low + high) / 2;
        last_move = fabs(next - t);
        t = next;
    }
    return t;
}

/* Finds where the sum changes sign between 0 and `length`. By Rolle's theorem those places are
 * fenced off from each other by the zeros of the slope, which is a sum with one term fewer. */
static size_t decays_zeros(const Decays *sum, double length, double *zeros)
{
    size_t sign_changes = 0; /* by Descartes' rule there are no more zeros than these */
    for (size_t i = 1; i < sum->count; i++)
        sign_changes += (sum->weight[i] < 0) != (sum->weight[i - 1] < 0);
    if (sign_changes == 0)
        return 0;

    Decays slope = {.count = sum->count - 1};
    for (size_t i = 0; i < slope.count; i++) {
        slope.rate[i] = sum->rate[i + 1];
        slope.weight[i] = sum->weight[i + 1] * (sum->rate[i + 1] - sum->rate[0]);
    }
    double fences[LADDER_STAGE_LIMIT + 1];
    size_t fence_count = sign_changes > 1 ? decays_zeros(&slope, length, fences) : 0;
    fences[fence_count++] = length;

    size_t found = 0;
    double unused;
    double from = 0;
    bool was_below = decays_at(sum, 0, &unused) < 0;
    for (size_t i = 0; i < fence_count; i++) {
        const bool below = decays_at(sum, fences[i], &unused) < 0;
        if (below != was_below)
            zeros[found++] = zero_between(sum, from, fences[i], was_below);
        from = fences[i];
        was_below = below;
    }
    return found;
}

size_t curve_turns(const Curve *curve, double *times)
{
    Decays slope = {.count = curve->order};
    for (size_t i = 0; i < curve->order; i++) {
        slope.weight[i] = curve->step[i] * curve->rate[i];
        slope.rate[i] = curve->rate[i];
    }
    return decays_zeros(&slope, curve->length, times);
}

size_t curve_crossings(const Curve *curve, double level, double *times)
{
    Decays gap = {.count = curve->order + 1, .weight = {curve->initial - level}};
    for (size_t i = 0; i < curve->order; i++) {
        gap.weight[0] += curve->step[i];
        gap.weight[i + 1] = -curve->step[i];
        gap.rate[i + 1] = curve->rate[i];
    }
    return decays_zeros(&gap, curve->length, times);
}

Curve curve_part(const Curve *curve, double from, double to)
{
    Curve part = *curve;
    part.length = to - from;
    part.initial = curve_at(curve, from);
    for (size_t i = 0; i < curve->order; i++) {
        part.step[i] *= exp(-curve->rate[i] * from);
        part.risen[i] = rise(curve->rate[i] * part.length);
    }
    return part;
}

void curve_widen(const Curve *curve, Range *range)
{
    Range reach = RANGE_EMPTY;
    range_include(&reach, curve->initial);
    range_include(&reach, curve_final(curve));
    *range = range_union(*range, reach);
    if (curve->order == 1)
        return;

    /* Looking for turns is dear, and needless if the curve cannot bulge beyond the range: a term
     * strays from its chord by at most x²/8 of its step, and by no more than it moves. */
    for (size_t i = 0; i < curve->order; i++) {
        const double x = curve->rate[i] * curve->length;
        const double bulge = curve->step[i] * lesser(x * x / 8, curve->risen[i]);
        *(bulge > 0 ? &reach.max : &reach.min) += bulge;
    }
    if (reach.min >= range->min && reach.max <= range->max)
        return;
    double turns[LADDER_STAGE_LIMIT];
    const size_t count = curve_turns(curve, turns);
    for (size_t i = 0; i < count; i++)
        range_include(range, curve_at(curve, turns[i]));
}

double curve_settling(const Curve *curve, double band)
{
    /* What is left to go is Σ step exp(-rate t); find where that last crosses +band or -band. */
    Decays gap = {.count = curve->order + 1};
    double most = 0;
    for (size_t i = 0; i < curve->order; i++) {
        gap.weight[i + 1] = curve->step[i];
        gap.rate[i + 1] = curve->rate[i];
        most += fabs(curve->step[i]);
    }
    if (most <= band)
        return 0;
    const double surely_within = log(2 * most / band) / curve->rate[0];
    double last = 0;
    for (int side = -1; side <= 1; side += 2) {
        double crossings[LADDER_STAGE_LIMIT];
        gap.weight[0] = side * band;
        const size_t count = decays_zeros(&gap, surely_within, crossings);
        if (count > 0)
            last = greater(last, crossings[count - 1]);
    }
    return last;
}
