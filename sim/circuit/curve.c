#include "circuit/curve.h"

#include <float.h>

/* Up to this many time constants, a Taylor series needs under 30 terms and loses under a digit. */
#define SHORT_CURVE 2.0
/* The closed form of the square is used unless it would magnify rounding by more than this. */
#define CANCELLATION_LIMIT 1e4

/* Within √2 of cabs, and far quicker. */
static double size_of(double complex value)
{
    return fabs(creal(value)) + fabs(cimag(value));
}

double complex complex_rise(double complex x)
{
    const double risen = rise(creal(x));
    if (cimag(x) == 0)
        return risen;
    const double half_sine = sin(cimag(x) / 2);
    const double half_cosine = cos(cimag(x) / 2);
    return CMPLX(risen + (1 - risen) * 2 * half_sine * half_sine,
                 (1 - risen) * 2 * half_sine * half_cosine);
}

double complex mean_rise(double complex x, double complex risen)
{
    if (size_of(x) > 0.02)
        return cimag(x) == 0 ? 1 - creal(risen) / creal(x) : 1 - risen / x;
    /* That difference would cancel here; its Taylor series does not. */
    const double complex tail = 1.0 / 120 - x * (1.0 / 720 - x * (1.0 / 5040 - x * (1.0 / 40320)));
    return x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * tail)));
}

/* An incomplete gamma function: by its series for a short time, and otherwise by what is still to
 * come. */
double complex term_growth_in_general(double complex rate, int power, double t)
{
    const double complex x = rate * t;
    if (power == 0)
        return rate == 0 ? t : complex_rise(x) / rate;
    double complex sum = 0;
    if (size_of(x) < power + 1) {
        double complex term = t / (power + 1);
        for (int k = 1; k <= power; k++)
            term *= rate_scale(rate) * t / k;
        for (int k = power + 2; size_of(term) > DBL_EPSILON / 4 * size_of(sum); k++) {
            sum += term;
            term *= x / k;
        }
        return sum * cexp(-x);
    }
    double complex term = cexp(-x);
    double complex whole = 1 / rate;
    for (int k = 0; k <= power; k++) {
        sum += term;
        term *= x / (k + 1);
        whole *= k < power ? conj(rate) / rate_scale(rate) : 1;
    }
    return (1 - sum) * whole;
}

double curve_at(const Curve *curve, double t)
{
    double volts = curve->initial;
    for (const Term *term = curve->terms; term < curve->terms + curve->count; term++)
        volts += creal(term->slope * term_growth(term->rate, term->power, t));
    return volts;
}

double curve_final(const Curve *curve)
{
    double volts = curve->initial;
    for (const Term *term = curve->terms; term < curve->terms + curve->count; term++)
        volts += creal(term->slope * term->grown);
    return volts;
}

double curve_rounding(const Curve *curve)
{
    double sizes = fabs(curve->initial);
    for (const Term *term = curve->terms; term < curve->terms + curve->count; term++)
        sizes += size_of(term->slope) * size_of(term->grown);
    return DBL_EPSILON * sizes;
}

double curve_mean(const Curve *curve)
{
    double volts = curve->initial;
    for (const Term *term = curve->terms; curve->length > 0 && term < curve->terms + curve->count;
         term++) {
        if (term->power == 0 && term->rate != 0) {
            volts +=
                creal(term->slope *
                      mean_rise(term->rate * curve->length, term->rate * term->grown) / term->rate);
        } else { /* by parts */
            const double complex next = term_growth(term->rate, term->power + 1, curve->length);
            volts +=
                creal(term->slope * (term->grown - (term->power + 1) * next /
                                                       (rate_scale(term->rate) * curve->length)));
        }
    }
    return volts;
}

void curve_part(const Curve *curve, double from, double to, Curve *part)
{
    const double negligible = curve_rounding(curve) / 16;
    part->length = to - from;
    part->initial = from > 0 ? curve_at(curve, from) : curve->initial;
    part->count = 0;
    for (size_t first = 0, end; first < curve->count; first = end) {
        const double complex rate = curve->terms[first].rate;
        const double complex decay =
            cimag(rate) == 0 ? exp(-creal(rate) * from) : cexp(-rate * from);
        double left = 0;
        for (end = first + 1; end < curve->count && curve->terms[end].power > 0;)
            end++;
        for (size_t i = first; i < end; i++) {
            Term term = {rate, 0, term_growth(rate, curve->terms[i].power, part->length),
                         curve->terms[i].power};
            double complex factor = decay;
            for (size_t k = i; k < end; k++) {
                term.slope += curve->terms[k].slope * factor;
                factor *= k + 1 < end ? rate_scale(rate) * from / (double)(k - i + 1) : 0;
            }
            left += size_of(term.slope) *
                    (rate == 0 ? INFINITY : lesser(part->length, 1 / creal(rate)));
            part->terms[part->count++] = term;
        }
        if (!(left > negligible) && creal(rate) > 0)
            part->count -= end - first;
    }
}

bool curve_as_polynomial(const Curve *curve, Polynomial *polynomial)
{
    double complex slopes[CURVE_TERM_LIMIT + 1] = {0};
    double most = 0;
    for (size_t i = 0; i < curve->count; i++) {
        if (size_of(curve->terms[i].rate) * curve->length * (curve->terms[i].power > 0 ? 2 : 1) >
            SHORT_CURVE)
            return false;
        slopes[i] = curve->terms[i].slope * curve->length;
    }
    polynomial->coefficients[0] = curve->initial;
    for (polynomial->count = 1; polynomial->count < POLYNOMIAL_LIMIT;) {
        const double step = curve->length / (double)(polynomial->count + 1);
        double coefficient = 0;
        double sizes = 0;
        for (size_t i = 0; i < curve->count; i++) {
            const Term *term = &curve->terms[i];
            const bool has_next = i + 1 < curve->count && term[1].power > 0;
            coefficient += term->power == 0 ? creal(slopes[i]) : 0;
            sizes += size_of(slopes[i]);
            slopes[i] =
                ((has_next ? rate_scale(term->rate) * slopes[i + 1] : 0) - term->rate * slopes[i]) *
                step;
        }
        most = greater(most, sizes);
        if (sizes <= DBL_EPSILON / 16 * most)
            break;
        polynomial->coefficients[polynomial->count++] = coefficient;
    }
    return true;
}

/* Each term is a step times rise(x), and rise(x) rise(y) = rise(x) + rise(y) − rise(x + y). Returns
 * false for repeated poles, or if the steps are huge and cancel. */
static bool mean_square_in_closed_form(const Curve *curve, double *mean_square)
{
    double complex steps[STORE_LIMIT];
    double complex x[STORE_LIMIT];
    double complex risen[STORE_LIMIT];
    double complex means[STORE_LIMIT];
    double sizes = 0;
    double moves = 0;
    *mean_square = curve->initial * curve->initial;
    for (size_t i = 0; i < curve->count; i++) {
        const Term *term = &curve->terms[i];
        if (term->power > 0 || term->rate == 0)
            return false;
        steps[i] = cimag(term->rate) == 0 ? creal(term->slope) / creal(term->rate)
                                          : term->slope / term->rate;
        x[i] = term->rate * curve->length;
        risen[i] = term->rate * term->grown;
        means[i] = mean_rise(x[i], risen[i]);
        sizes += size_of(steps[i]);
        moves += size_of(steps[i]) * lesser(size_of(x[i]), 1);
        *mean_square += 2 * curve->initial * creal(steps[i] * means[i]);

        for (size_t j = 0; j <= i; j++) {
            double product =
                creal(steps[i] * steps[j] *
                      (means[i] + means[j] -
                       mean_rise(x[i] + x[j], risen[i] + risen[j] - risen[i] * risen[j])));
            if (cimag(x[j]) != 0) { /* Re a Re b = Re(a b + a conj b) / 2 */
                const double complex both = x[i] + conj(x[j]);
                product =
                    (product +
                     creal(steps[i] * conj(steps[j]) *
                           (means[i] + conj(means[j]) - mean_rise(both, complex_rise(both))))) /
                    2;
            }
            *mean_square += j < i ? 2 * product : product;
        }
    }
    return sizes * moves <= CANCELLATION_LIMIT * *mean_square;
}

/* A long curve is halved until its parts are polynomials, or are left with terms that have a closed
 * form. */
double curve_mean_square(const Curve *curve)
{
    double mean_square = 0;
    Polynomial series;
    if (mean_square_in_closed_form(curve, &mean_square))
        return mean_square;
    mean_square = 0;
    if (curve_as_polynomial(curve, &series)) {
        for (size_t i = 0; i < series.count; i++)
            for (size_t j = 0; j <= i; j++)
                mean_square += (j < i ? 2 : 1) * series.coefficients[i] * series.coefficients[j] /
                               (double)(i + j + 1);
        return mean_square;
    }
    for (int half = 0; half < 2; half++) {
        Curve part;
        curve_part(curve, half * curve->length / 2, (half + 1) * curve->length / 2, &part);
        mean_square += curve_mean_square(&part) / 2;
    }
    return mean_square;
}
