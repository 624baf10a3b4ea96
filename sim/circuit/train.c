#include "circuit/train.h"

#include <float.h>

#include "circuit/extremes.h"

/* A transient below this share of the state is what rounding leaves over many periods. */
#define SETTLED 1e-12

static const Inputs undriven;

static State sum_of(const State *a, const State *b, double share)
{
    State sum;
    for (size_t i = 0; i < STORE_LIMIT; i++)
        sum.y[i] = a->y[i] + share * b->y[i];
    return sum;
}

static double size_of(const State *state)
{
    double size = 0;
    for (size_t i = 0; i < STORE_LIMIT; i++)
        size += fabs(state->y[i]);
    return size;
}

static bool is_settled(const Train *train)
{
    return size_of(&train->transient) == 0;
}

bool train_solve(Train *train, const StateMap *map, const State *initial, const State *change)
{
    const Network *network = train->network;
    if (!map_solve(map, NULL, &train->steady))
        return false;
    train->transient = sum_of(initial, &train->steady, -1);
    train->mean = train->steady;
    const bool has_closed_form = !network->is_switched && network->average->decays;
    if (size_of(&train->transient) <=
        (has_closed_form ? 16 * DBL_EPSILON : SETTLED) * size_of(&train->steady)) {
        train->transient = (State){{0}};
        return true;
    }
    /* Each period's change is linear in its state, so the mean change is that of the mean state. */
    const State mean_change = sum_of(&(State){{0}}, change, 1 / train->count);
    return has_closed_form && map_solve(map, &mean_change, &train->mean);
}

/* Over one period from `state`. Any of the results may be NULL. */
static void walk_period(const Train *train, const State *state, double *mean, double *mean_square,
                        Range *range)
{
    const Period *period = &train->period;
    Instant instant = period_end(train->network, period);
    instant.state = *state;
    for (size_t i = 0; i < period->count; i++) {
        const double share = period->stretches[i].length / timing_period(period->timing);
        Curve curve;
        instant_set_pins(train->network, &instant, period->stretches[i].pins);
        system_relax(instant.system, &instant.state, &instant.inputs, period->stretches[i].length,
                     &instant.state, train->probe, &curve);
        if (mean)
            *mean += share * curve_mean(&curve);
        if (mean_square)
            *mean_square += share * curve_mean_square(&curve);
        if (range)
            curve_widen(&curve, range);
    }
}

static double mean_square_left_alone(const Train *train, const State *state, double periods)
{
    Curve curve;
    system_relax(train->network->average, state, &undriven,
                 periods * timing_period(train->period.timing), NULL, train->probe, &curve);
    return curve_mean_square(&curve);
}

/* The mean is that of one period from the mean state. So is the mean square, but for the square of
 * the transient, which is put right here. */
void train_means(const Train *train, double *mean, double *mean_square)
{
    *mean = *mean_square = 0;
    walk_period(train, &train->mean, mean, mean_square, NULL);
    if (is_settled(train))
        return;
    const State mean_transient = sum_of(&train->mean, &train->steady, -1);
    *mean_square += mean_square_left_alone(train, &train->transient, train->count) -
                    mean_square_left_alone(train, &mean_transient, 1);
}

static State transient_after(const Train *train, double periods)
{
    State state = train->transient;
    system_relax(train->network->average, &state, &undriven,
                 periods * timing_period(train->period.timing), &state, 0, NULL);
    return state;
}

static void widen_by_period(const Train *train, double index, Range *range)
{
    const State transient = transient_after(train, index);
    const State state = sum_of(&train->steady, &transient, 1);
    walk_period(train, &state, NULL, NULL, range);
}

/* How far the periods from `first` up to `end` might go beyond the range: no further than the
 * steady wave's extremes plus the transient's. */
static double excess(const Train *train, Range wave, double first, double end, Range range)
{
    const State state = transient_after(train, first);
    Range transient = RANGE_EMPTY;
    Curve curve;
    system_relax(train->network->average, &state, &undriven,
                 (end - first) * timing_period(train->period.timing), NULL, train->probe, &curve);
    curve_widen(&curve, &transient);
    const double rounding =
        64 * DBL_EPSILON * (fabs(wave.min) + fabs(wave.max) + fabs(range.min) + fabs(range.max));
    return greater(wave.max + transient.max - range.max, range.min - wave.min - transient.min) -
           rounding;
}

static void widen_between(const Train *train, Range wave, double first, double end, Range *range)
{
    if (first >= end || !(excess(train, wave, first, end, *range) > 0))
        return;
    const double middle = floor((first + end) / 2);
    widen_by_period(train, middle, range);
    const bool later_first =
        excess(train, wave, middle + 1, end, *range) > excess(train, wave, first, middle, *range);
    widen_between(train, wave, later_first ? middle + 1 : first, later_first ? end : middle, range);
    widen_between(train, wave, later_first ? first : middle + 1, later_first ? middle : end, range);
}

void train_widen(const Train *train, Range *range)
{
    Range wave = RANGE_EMPTY;
    walk_period(train, &train->steady, NULL, NULL, is_settled(train) ? range : &wave);
    if (is_settled(train))
        return;
    widen_by_period(train, 0, range);
    widen_by_period(train, train->count - 1, range);
    widen_between(train, wave, 1, train->count - 1, range);
}
