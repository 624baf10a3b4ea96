#include "circuit/train.h"

#include "circuit/piece.h"

Modes ladder_steady_state(const Ladder *ladder, PeriodTiming timing, double phase)
{
    const double low = ladder->circuit.low;
    const double swing = ladder->circuit.high - low;
    Modes modes = {{0}};
    for (size_t i = 0; i < ladder->order; i++) {
        /* The shark fin's peak and trough, as shares of the swing. */
        const double rate = ladder->rate[i];
        const double peak = rise(rate * timing.t1) / rise(rate * timing_period(timing));
        const double trough = peak * exp(-rate * timing.t2);
        modes.y[i] = ladder->gain[i] * (low + swing * trough);
    }
    if (phase > 0) {
        Curve unused;
        ladder_relax(ladder, &modes, true, lesser(phase, timing.t1), &unused);
        ladder_relax(ladder, &modes, false, greater(phase - timing.t1, 0), &unused);
    }
    return modes;
}

Train train_make(const Ladder *ladder, PeriodTiming timing, const Modes *initial, double count)
{
    return (Train){
        .ladder = ladder,
        .timing = timing,
        .count = count,
        .initial = *initial,
        .steady = ladder_steady_state(ladder, timing, 0),
    };
}

Modes train_state(const Train *train, double periods)
{
    const double elapsed = periods * timing_period(train->timing);
    Modes modes = train->initial;
    for (size_t i = 0; i < train->ladder->order; i++)
        modes.y[i] += (train->steady.y[i] - modes.y[i]) * rise(train->ladder->rate[i] * elapsed);
    return modes;
}

Curve train_transient(const Train *train)
{
    const Ladder *ladder = train->ladder;
    Curve transient = {
        .length = train->count * timing_period(train->timing),
        .order = ladder->order,
        .rate = ladder->rate,
    };
    for (size_t i = 0; i < ladder->order; i++) {
        const double to_go = train->steady.y[i] - train->initial.y[i];
        transient.step[i] = ladder->shape[ladder->output][i] * to_go;
        transient.risen[i] = rise(ladder->rate[i] * transient.length);
        transient.initial -= transient.step[i];
    }
    return transient;
}

/* The output during period `index`: while the pin is high, then while it is low. */
static void period_curves(const Train *train, double index, Curve halves[2])
{
    Modes modes = train_state(train, index);
    ladder_relax(train->ladder, &modes, true, train->timing.t1, &halves[0]);
    ladder_relax(train->ladder, &modes, false, train->timing.t2, &halves[1]);
}

/* The mean of rise(k x) over k = 0 ... count - 1: a geometric series, arranged not to cancel. */
static double mean_rise_of_periods(double x, double count)
{
    const double all = mean_rise(count * x, rise(count * x));
    return (all - mean_rise(x, rise(x))) * x / rise(x);
}

/* At time s into period k the output is wave(s) + drift(k T + s). The drift is how far the
 * transient has moved since the train began, and the wave is the same in every period. For their
 * product, average the drift over k first, and then over s. */
void train_means(const Train *train, double *mean, double *mean_square)
{
    const double period = timing_period(train->timing);
    Curve drift = train_transient(train);
    drift.initial = 0;
    *mean = curve_mean(&drift);
    *mean_square = curve_mean_product(&drift, &drift);

    Curve first[2];
    period_curves(train, 0, first);
    for (size_t half = 0; half < 2; half++) {
        const double start = half == 0 ? 0 : train->timing.t1;
        Curve wave = first[half];
        Curve mean_drift = curve_part(&drift, start, start + wave.length);
        wave.initial -= mean_drift.initial;
        for (size_t i = 0; i < drift.order; i++) {
            const double reached = mean_rise_of_periods(drift.rate[i] * period, train->count);
            wave.step[i] -= mean_drift.step[i];
            mean_drift.initial += mean_drift.step[i] * reached;
            mean_drift.step[i] *= 1 - reached;
        }
        const double share = wave.length / period;
        *mean += share * curve_mean(&wave);
        *mean_square +=
            share * (curve_mean_product(&wave, &wave) + 2 * curve_mean_product(&wave, &mean_drift));
    }
}

static void widen_by_period(const Train *train, double index, Range *range)
{
    Curve halves[2];
    period_curves(train, clamp(index, 0, train->count - 1), halves);
    curve_widen(&halves[0], range);
    curve_widen(&halves[1], range);
}

/* While the transient moves one way, so does each point of the wave from period to period. The
 * extremes therefore lie in the first period, the last, or one beside a turn of the transient. */
void train_widen(const Train *train, Range *range)
{
    widen_by_period(train, 0, range);
    widen_by_period(train, train->count - 1, range);

    const Curve transient = train_transient(train);
    double turns[LADDER_STAGE_LIMIT];
    const size_t count = curve_turns(&transient, turns);
    for (size_t i = 0; i < count; i++)
        for (int beside = -1; beside <= 1; beside++)
            widen_by_period(train, floor(turns[i] / timing_period(train->timing)) + beside, range);
}
