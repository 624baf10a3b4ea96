#include "compare/recover.h"

#include "compare/thresholds.h"
#include "source/trace.h"

/* Smoothing is wide enough to bring the noise down to about a hundredth of the range. */
static size_t smoothing_reach(const Series *series)
{
    const double ratio = series->noise / SMOOTHED_NOISE / range_width(series->range);
    return isnan(ratio)
               ? 0
               : (size_t)lesser(ratio * ratio / 2, (double)series->count * SMOOTHING_SHARE);
}

double recover_noise_floor(const Series *series)
{
    return SWING_NOISES * series->noise / sqrt((double)(2 * smoothing_reach(series) + 1));
}

static double *smooth(const Series *series)
{
    const size_t reach = smoothing_reach(series);
    double *means = memory_allocate(series->count, sizeof *means);
    double sum = 0;
    for (size_t i = 0, first = 0, end = 0; i < series->count; i++) {
        for (; end < fewer(i + reach + 1, series->count); end++)
            sum += series->output[end];
        for (; first + reach < i; first++)
            sum -= series->output[first];
        means[i] = sum / (double)(end - first);
    }
    return means;
}

/* The last time before sample `to` at which the leg from `from` was within `share` of its height.
 */
static double last_within(const Series *series, const double *values, size_t from, size_t to,
                          double share)
{
    const double height = values[to] - values[from];
    size_t i = to;
    while (i > from && (values[i] - values[from]) / height > share)
        i--;
    const double part = (values[from] + share * height - values[i]) / (values[i + 1] - values[i]);
    return series->times[i] + part * (series->times[i + 1] - series->times[i]);
}

/* On a settled level the extreme is wherever noise put it, so follow the leg back to its foot. */
static double departure(const Series *series, const double *values, size_t from, size_t to)
{
    const double low = last_within(series, values, from, to, LEG_LOW);
    const double high = last_within(series, values, from, to, LEG_HIGH);
    return greater(low - LEG_BACK * (high - low), series->times[from]);
}

static void add_leg(EdgeTimes *recovered, const Series *series, const double *values, size_t from,
                    size_t to, bool first)
{
    const double time = departure(series, values, from, to);
    const bool under_way = first && time < series->times[2]; /* its edge came before the record */
    if (first)
        recovered->starts_high = (values[to] > values[from]) == under_way;
    if (!under_way)
        ARRAY_APPEND(&recovered->times, time);
}

EdgeTimes recover_edges(const Series *series, double least)
{
    EdgeTimes recovered = {0};
    double *values = smooth(series);
    size_t lowest = 0;
    size_t highest = 0;
    size_t i = 0;
    for (; i < series->count && values[highest] - values[lowest] <= least; i++) {
        lowest = values[i] < values[lowest] ? i : lowest;
        highest = values[i] > values[highest] ? i : highest;
    }
    size_t from = fewer(lowest, highest);
    size_t to = lowest + highest - from;
    bool first = true;
    for (; i < series->count; i++) {
        const double onward = (values[i] - values[to]) * (values[to] > values[from] ? 1 : -1);
        /* The record may end on a leg that has only just begun. */
        const double enough =
            i + 1 < series->count ? least : lesser(least, recover_noise_floor(series) + least / 10);
        if (onward < -enough) {
            add_leg(&recovered, series, values, from, to, first);
            first = false;
            from = to;
        }
        if (onward > 0 || onward < -enough)
            to = i;
    }
    if (to > from)
        add_leg(&recovered, series, values, from, to, first);
    free(values);
    return recovered;
}

/* The longest stretch of turns that keep time. A small ripple's first few may have been missed. */
static EdgeTimes regular_part(const EdgeTimes *recovered)
{
    const double *times = recovered->times.items;
    const Trace trace = {.starts_high = recovered->starts_high, .edges = recovered->times};
    const double period =
        recovered->times.count > 3 ? trace_timing(&trace).period : times[2] - times[0];
    EdgeTimes best = {0};
    for (size_t first = 0, i = 2; i < recovered->times.count; i++) {
        if (fabs(times[i] - times[i - 2] - period) > REGULAR_PERIOD * period)
            first = i - 1;
        else if (i + 1 - first > best.times.count)
            best = (EdgeTimes){{recovered->times.items + first, i + 1 - first, 0},
                               trace_high_before(&trace, first)};
    }
    return best;
}

bool recover_timing(const EdgeTimes *recovered, Drive *drive)
{
    const EdgeTimes regular =
        recovered->times.count >= 3 ? regular_part(recovered) : (EdgeTimes){0};
    const double *times = regular.times.items;
    const size_t count = regular.times.count;
    if (count < 3 || 3 * count < recovered->times.count)
        return false;
    const size_t last = (count - 1) / 2 * 2;
    const double period = (times[last] - times[0]) / ((double)last / 2);
    double phases[2] = {0, 0}; /* of the even turns and the odd */
    double counts[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        phases[i % 2] += times[i] - (double)(i - i % 2) / 2 * period;
        counts[i % 2]++;
    }
    const double even = phases[0] / counts[0];
    const double odd = phases[1] / counts[1];
    drive->kind = DRIVE_PERIODIC;
    drive->period = period;
    drive->t1 = regular.starts_high ? period - (odd - even) : odd - even;
    /* One in the middle, so that a change of period pivots about there. */
    drive->rise = (regular.starts_high ? odd : even) + floor((double)last / 4) * period;
    return period > 0;
}
