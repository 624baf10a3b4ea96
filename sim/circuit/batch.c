#include "circuit/batch.h"

#include "circuit/extremes.h"

/* The square's terms may be this many times the swing, and a mode may ring this many radians in its
 * τ. */
#define LARGEST_TERMS 100
#define HIGHEST_Q 1000
/* For x up to this, the Taylor series of rise(x) is exact after this many terms. */
#define SERIES_REACH 0.25
enum { SERIES_TERMS = 12, MOST_DOUBLINGS = 10, LANES = 4 };

bool batch_begin(PeriodBatch *batch, Network *network, size_t probe)
{
    const Circuit *circuit = &network->circuit;
    const System *system = batch->system = network->average;
    if (!network_is_plain_filter(network))
        return false;
    batch->probe = probe;
    batch->inputs[0] = (Inputs){{circuit->pins[0].high, 1}};
    batch->inputs[1] = (Inputs){{circuit->pins[0].low, 1}};

    double sizes = 0;
    for (const Mode *mode = system->modes.items; mode < system->modes.items + system->modes.count;
         mode++) {
        if (mode->size > 1 || cimag(mode->rate) > HIGHEST_Q * creal(mode->rate))
            return false;
        for (size_t level = 0; level < 2; level++) {
            const double *drive = system->drive + 2 * mode->first;
            const double volts = batch->inputs[level].u[0];
            const double complex target =
                CMPLX(drive[0] * volts + drive[1], mode->rings ? drive[2] * volts + drive[3] : 0) /
                mode->rate;
            batch->targets[level].y[mode->first] = creal(target);
            if (mode->rings)
                batch->targets[level].y[mode->first + 1] = cimag(target);
            sizes += cabs(target * system_weight(system, circuit->output, mode, 0));
        }
    }
    return sizes < LARGEST_TERMS * (fabs(circuit->pins[0].high) + fabs(circuit->pins[0].low));
}

/* One real or imaginary part of Σ coefficients[k] t^(k+1), by Horner's rule. */
static void sum_series(const double *restrict coefficients, const double *restrict times,
                       size_t count, double *restrict sums)
{
    for (size_t i = 0; i < count; i++) {
        double sum = coefficients[SERIES_TERMS - 1];
#pragma GCC unroll 16
        for (int k = SERIES_TERMS - 2; k >= 0; k--)
            sum = sum * times[i] + coefficients[k];
        sums[i] = sum * times[i];
    }
}

/* rise(rate × length) for every part: the series for a fraction of the time, and then
 * rise(2x) = rise(x) (2 − rise(x)) as often as it takes. */
static void rise_in_parts(const PeriodBatch *batch, const Mode *mode, double *restrict real,
                          double *restrict imaginary)
{
    const size_t count = 2 * batch->count;
    const int doublings =
        (int)greater(ceil(log2(cabs(mode->rate) * batch->period / SERIES_REACH)), 0);
    if (doublings > MOST_DOUBLINGS) {
        for (size_t i = 0; i < count; i++) {
            const double complex risen = complex_rise(mode->rate * batch->lengths[i]);
            real[i] = creal(risen);
            imaginary[i] = cimag(risen);
        }
        return;
    }

    double coefficients[2][SERIES_TERMS];
    double complex coefficient = -1;
    for (int k = 0; k < SERIES_TERMS; k++) {
        coefficient *= -mode->rate / (double)((k + 1) << doublings);
        coefficients[0][k] = creal(coefficient);
        coefficients[1][k] = cimag(coefficient);
    }
    sum_series(coefficients[0], batch->lengths, count, real);
    if (mode->rings)
        sum_series(coefficients[1], batch->lengths, count, imaginary);
    for (int round = 0; round < doublings; round++) {
        for (size_t i = 0; !mode->rings && i < count; i++)
            real[i] *= 2 - real[i];
        for (size_t i = 0; mode->rings && i < count; i++) {
            const double before = real[i];
            real[i] = before * (2 - before) + imaginary[i] * imaginary[i];
            imaginary[i] *= 2 - 2 * before;
        }
    }
}

/* v = u + (v0 − u) e^(−t/τ), so the gap v0 − u moves by −gap × rise(t/τ). */
static void run_plain_mode(PeriodBatch *batch, size_t k, const double *risen, State *state)
{
    const double targets[] = {batch->targets[0].y[k], batch->targets[1].y[k]};
    double y = state->y[k];
    for (size_t i = 0; i < 2 * batch->count; i += 2) {
        /* The whole period's step is apart from the halves', so that the next need not wait for
         * those. */
        const double both = risen[i] + risen[i + 1] - risen[i] * risen[i + 1];
        const double gap = batch->gaps[k][i] = y - targets[0];
        y += (targets[1] - targets[0]) * risen[i + 1] - gap * both;
        batch->moves[k][i] = -gap * risen[i];
        batch->gaps[k][i + 1] = gap + batch->moves[k][i] + (targets[0] - targets[1]);
        batch->moves[k][i + 1] = -batch->gaps[k][i + 1] * risen[i + 1];
    }
    state->y[k] = y;
}

static void run_ringing_mode(PeriodBatch *batch, const Mode *mode, const double *real,
                             const double *imaginary, State *state)
{
    const size_t k = mode->first;
    const double complex targets[] = {mode_entry(mode, batch->targets[0].y, 0),
                                      mode_entry(mode, batch->targets[1].y, 0)};
    double complex y = mode_entry(mode, state->y, 0);
    for (size_t i = 0; i < 2 * batch->count; i++) {
        const double complex gap = y - targets[i % 2];
        const double complex move = gap * CMPLX(real[i], imaginary[i]);
        y -= move;
        batch->gaps[k][i] = creal(gap);
        batch->gaps[k + 1][i] = cimag(gap);
        batch->moves[k][i] = -creal(move);
        batch->moves[k + 1][i] = -cimag(move);
    }
    state->y[k] = creal(y);
    state->y[k + 1] = cimag(y);
}

void batch_run(PeriodBatch *batch, State *state)
{
    const ModeList *modes = &batch->system->modes;
    for (size_t i = 0; i < batch->count; i++) {
        batch->lengths[2 * i] = batch->t1[i];
        batch->lengths[2 * i + 1] = batch->period - batch->t1[i];
    }
    for (const Mode *mode = modes->items; mode < modes->items + modes->count; mode++) {
        double real[BATCH_PARTS];
        double imaginary[BATCH_PARTS];
        rise_in_parts(batch, mode, real, imaginary);
        if (mode->rings)
            run_ringing_mode(batch, mode, real, imaginary, state);
        else
            run_plain_mode(batch, mode->first, real, state);
    }
}

/* Left to itself, coordinate k adds Re(weight e^(−rate t)) to the probe, for each unit of its gap.
 */
typedef struct {
    double complex weight, rate;
} Decay;

static void list_decays(const PeriodBatch *batch, Decay *decays)
{
    const ModeList *modes = &batch->system->modes;
    for (const Mode *mode = modes->items; mode < modes->items + modes->count; mode++) {
        decays[mode->first] =
            (Decay){system_weight(batch->system, batch->probe, mode, 0), mode->rate};
        if (mode->rings)
            decays[mode->first + 1] = (Decay){decays[mode->first].weight * I, mode->rate};
    }
}

static double level_of(const PeriodBatch *batch, size_t level)
{
    return system_probe(batch->system, batch->probe, &batch->targets[level], &batch->inputs[level]);
}

/* Σ a[i] (b[i] + c[i]/2), in sums that need not wait for each other. */
static double sum_products(const double *a, const double *b, const double *c, size_t count)
{
    double sums[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (size_t k = 0; k < LANES; k++)
            sums[k] += a[i + k] * (b[i + k] + 0.5 * c[i + k]);
    for (; i < count; i++)
        sums[0] += a[i] * (b[i] + 0.5 * c[i]);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* Sums the high parts and the low parts apart. */
static void sum_by_level(const double *values, size_t periods, double *sums)
{
    sums[0] = sums[1] = 0;
    for (size_t i = 0; i < periods; i++) {
        sums[0] += values[2 * i];
        sums[1] += values[2 * i + 1];
    }
}

/* The integral of a decay over a part is its integral for ever from the part's start, less that
 * from its end. Those are linear in the gaps for the probe, and quadratic for its square. */
void batch_integrate(const PeriodBatch *batch, double *area, double *square_area)
{
    const double levels[] = {level_of(batch, 0), level_of(batch, 1)};
    Decay decays[STORE_LIMIT];
    double sums[2];
    list_decays(batch, decays);
    sum_by_level(batch->lengths, batch->count, sums);
    *area = levels[0] * sums[0] + levels[1] * sums[1];
    *square_area = levels[0] * levels[0] * sums[0] + levels[1] * levels[1] * sums[1];

    for (size_t i = 0; i < batch->system->order; i++) {
        const Decay a = decays[i];
        sum_by_level(batch->moves[i], batch->count, sums);
        *area -= creal(a.weight / a.rate) * (sums[0] + sums[1]);
        *square_area -= 2 * creal(a.weight / a.rate) * (levels[0] * sums[0] + levels[1] * sums[1]);
        for (size_t j = 0; j < batch->system->order; j++) {
            const Decay b = decays[j];
            const double both = creal(a.weight * b.weight / (a.rate + b.rate) +
                                      a.weight * conj(b.weight) / (a.rate + conj(b.rate)));
            *square_area -= both * sum_products(batch->moves[i], batch->gaps[j], batch->moves[j],
                                                2 * batch->count);
        }
    }
}

/* Whether a part may turn outside the range. It strays from its chord by at most length²/8 times
 * its second derivative, and that from its own chord likewise. */
static bool may_turn_outside(const PeriodBatch *batch, const Decay *decays, const double *bends,
                             size_t part, Range ends, Range range)
{
    const double eighth = batch->lengths[part] * batch->lengths[part] / 8;
    double first = 0;
    double last = 0;
    double doubt = 0;
    for (size_t k = 0; k < batch->system->order; k++) {
        const double bend = creal(decays[k].weight * decays[k].rate * decays[k].rate);
        first += bend * batch->gaps[k][part];
        last += bend * (batch->gaps[k][part] + batch->moves[k][part]);
        doubt += bends[k] * creal(decays[k].rate * conj(decays[k].rate)) *
                 fabs(batch->gaps[k][part]) * eighth;
    }
    return ends.max + eighth * (doubt - lesser(first, last)) > range.max ||
           ends.min - eighth * (doubt + greater(first, last)) < range.min;
}

static void widen_by_part(const PeriodBatch *batch, size_t part, Range *range)
{
    State state;
    Curve curve;
    for (size_t k = 0; k < batch->system->order; k++)
        state.y[k] = batch->targets[part % 2].y[k] + batch->gaps[k][part];
    system_relax(batch->system, &state, &batch->inputs[part % 2], batch->lengths[part], NULL,
                 batch->probe, &curve);
    curve_widen(&curve, range);
}

void batch_widen(const PeriodBatch *batch, Range *range)
{
    const size_t count = 2 * batch->count;
    const size_t order = batch->system->order;
    const double levels[] = {level_of(batch, 0), level_of(batch, 1)};
    Decay decays[STORE_LIMIT];
    double bends[STORE_LIMIT]; /* the most that a unit of gap adds to the second derivative */
    double starts[BATCH_PARTS];
    double ends[BATCH_PARTS];
    double strays[BATCH_PARTS] = {0};
    list_decays(batch, decays);

    for (size_t i = 0; i < count; i += 2) {
        starts[i] = ends[i] = levels[0];
        starts[i + 1] = ends[i + 1] = levels[1];
    }
    for (size_t k = 0; k < order; k++) {
        const double weight = creal(decays[k].weight);
        const double bend = bends[k] =
            order > 1 ? cabs(decays[k].weight * decays[k].rate * decays[k].rate) : 0;
        for (size_t i = 0; i < count; i++) {
            starts[i] += weight * batch->gaps[k][i];
            ends[i] += weight * (batch->gaps[k][i] + batch->moves[k][i]);
            strays[i] += bend / 8 * fabs(batch->gaps[k][i]) * batch->lengths[i] * batch->lengths[i];
        }
    }

    for (size_t i = 0; i < count; i++) {
        const Range part = {lesser(starts[i], ends[i]), greater(starts[i], ends[i])};
        if ((part.min - strays[i] >= range->min && part.max + strays[i] <= range->max) ||
            batch->lengths[i] == 0)
            continue;
        *range = range_union(*range, part);
        if (order > 1 && may_turn_outside(batch, decays, bends, i, part, *range))
            widen_by_part(batch, i, range);
    }
}
