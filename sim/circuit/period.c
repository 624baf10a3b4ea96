#include "circuit/period.h"

#include <float.h>
#include <gsl/gsl_linalg.h>

#include "base/numbers.h"

/* Edges of two pins that are this share of a period apart differ only by rounding. */
#define SAME_INSTANT (8 * DBL_EPSILON)

static bool is_high_at(PeriodTiming timing, double time)
{
    const double since_rise = time - timing.delay;
    return (since_rise < 0 ? since_rise + timing_period(timing) : since_rise) < timing.t1;
}

Period period_make(const PeriodTiming *timings, size_t pin_count)
{
    const double length = timing_period(timings[0]);
    Period period = {.timing = timings[0]};
    double times[2 * PIN_LIMIT + 1] = {length};
    for (size_t k = 0; k < pin_count; k++) {
        const double fall = timings[k].delay + timings[k].t1;
        times[2 * k + 1] = lesser(timings[k].delay, length);
        times[2 * k + 2] = fall > length ? fall - length : fall;
    }
    numbers_sort(times, 2 * pin_count + 1);

    double from = 0;
    for (size_t i = 0; i < 2 * pin_count + 1; i++) {
        if (times[i] - from <= (pin_count > 1 || timings[0].delay > 0 ? SAME_INSTANT * length : 0))
            continue;
        PinStates pins = 0;
        for (size_t k = 0; k < pin_count; k++)
            pins = pin_states_with(
                pins, k, is_high_at(timings[k], (from + times[i]) / 2) ? PIN_HIGH : PIN_LOW);
        period.stretches[period.count].pins = pins;
        period.stretches[period.count++].length = times[i] - from;
        from = times[i];
    }
    return period;
}

Instant period_end(Network *network, const Period *period)
{
    return instant_make(network, period->stretches[period->count > 0 ? period->count - 1 : 0].pins,
                        (const double[STORE_LIMIT]){0});
}

/* Undriven, the pins and supplies are all at 0 V, which leaves the part that depends on the state.
 */
static State change_over(Network *network, const Period *period, Instant instant, bool driven)
{
    const State start = instant.state;
    State change = {{0}};
    for (size_t i = 0; i < period->count; i++) {
        const System *before = instant.system;
        if (!driven)
            instant.inputs = (Inputs){{0}};
        instant_set_pins(network, &instant, period->stretches[i].pins);
        for (size_t k = 0; instant.system != before && k < STORE_LIMIT; k++)
            change.y[k] = instant.state.y[k] - start.y[k];
        system_relax(instant.system, &instant.state, driven ? &instant.inputs : &(Inputs){{0}},
                     period->stretches[i].length, &change, 0, NULL);
        for (size_t k = 0; k < instant.system->order; k++)
            instant.state.y[k] = start.y[k] + change.y[k];
    }
    return change;
}

void period_map(Network *network, const Period *period, StateMap *map)
{
    Instant instant = period_end(network, period);
    map->order = instant.system->order;
    map->may_be_neutral = !instant.system->decays;
    map->offset = change_over(network, period, instant, true);
    for (size_t j = 0; j < map->order; j++) {
        instant.state = (State){{0}};
        instant.state.y[j] = 1;
        const State change = change_over(network, period, instant, false);
        for (size_t i = 0; i < map->order; i++)
            map->matrix[i][j] = change.y[i];
    }
}

/* (I + D)² − I = 2 D + D² */
void map_double(StateMap *map)
{
    const size_t n = map->order;
    double squared[STORE_LIMIT][STORE_LIMIT + 1];
    for (size_t i = 0; i < n; i++) {
        memset(squared[i], 0, (n + 1) * sizeof(double));
        for (size_t k = 0; k < n; k++) {
            for (size_t j = 0; j < n && map->matrix[i][k] != 0; j++)
                squared[i][j] += map->matrix[i][k] * map->matrix[k][j];
            squared[i][n] += map->matrix[i][k] * map->offset.y[k];
        }
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            map->matrix[i][j] = 2 * map->matrix[i][j] + squared[i][j];
        map->offset.y[i] = 2 * map->offset.y[i] + squared[i][n];
    }
}

State map_change(const StateMap *map, const State *state, double count)
{
    StateMap doubled;
    State change = {{0}};
    doubled.order = map->order;
    doubled.offset = map->offset;
    memcpy(doubled.matrix, map->matrix, map->order * sizeof map->matrix[0]);
    for (uint64_t left = (uint64_t)count; left > 0; left /= 2) {
        const State so_far = change;
        for (size_t i = 0; left % 2 == 1 && i < map->order; i++) {
            double step = doubled.offset.y[i];
            for (size_t j = 0; j < map->order; j++)
                step += doubled.matrix[i][j] * (state->y[j] + so_far.y[j]);
            change.y[i] += step;
        }
        if (left > 1)
            map_double(&doubled);
    }
    return change;
}

bool map_solve(const StateMap *map, const State *change, State *state)
{
    const size_t n = map->order;
    const double negligible = 1e-12; /* volts or amperes a period */
    double factors[STORE_LIMIT * STORE_LIMIT];
    size_t order[STORE_LIMIT];
    *state = (State){{0}};
    for (size_t i = 0; i < n; i++) {
        double row_size = 0;
        for (size_t j = 0; j < n; j++)
            row_size += fabs(factors[i * n + j] = map->matrix[i][j]);
        state->y[i] = (change ? change->y[i] : 0) - map->offset.y[i];
        if (row_size > (map->may_be_neutral ? negligible : 0))
            continue;
        if (fabs(state->y[i]) > negligible)
            return false;
        factors[i * n + i] = 1;
        state->y[i] = 0;
    }
    if (n == 0)
        return true;

    gsl_matrix_view matrix = gsl_matrix_view_array(factors, n, n);
    gsl_vector_view vector = gsl_vector_view_array(state->y, n);
    gsl_permutation permutation = {n, order};
    int sign;
    gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign);
    for (size_t i = 0; i < n; i++)
        if (!(fabs(factors[i * n + i]) > (map->may_be_neutral ? negligible : 0)))
            return false;
    return gsl_linalg_LU_svx(&matrix.matrix, &permutation, &vector.vector) == 0;
}
