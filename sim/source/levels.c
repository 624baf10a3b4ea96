#include "source/levels.h"

enum { BINS = 1024, DEEP = 1000000, BURST = 32 };

/* As shares of the gap between the levels. */
#define NEAR_A_LEVEL 0.12
#define HYSTERESIS 0.2 /* to either side of the middle */

typedef struct {
    Range range;
    double weight[BINS], moment[BINS];
    double total;
} Histogram;

static void fill(Histogram *histogram, const Wave *wave)
{
    const double per_volt = (BINS - 1) / range_width(histogram->range);
    /* Of a deep record, bursts of samples will do. They begin 261 samples apart, which few periods
     * are. */
    const size_t gap = wave->count > DEEP ? 7 * BURST + 5 : 0;
    for (size_t i = 0, taken = 1; i < wave->count; i += taken++ % BURST == 0 ? 1 + gap : 1) {
        const double value = wave->values[i];
        if (isnan(value))
            continue;
        const int bin = (int)((value - histogram->range.min) * per_volt + 0.5);
        const double weight = wave_weight(wave, i);
        histogram->weight[bin] += weight;
        histogram->moment[bin] += weight * value;
    }
    for (int bin = 0; bin < BINS; bin++)
        histogram->total += histogram->weight[bin];
}

/* The weight within `reach` bins of one, and the mean there. */
static double weight_near(const Histogram *histogram, int centre, int reach, double *mean)
{
    double weight = 0;
    double moment = 0;
    for (int bin = centre < reach ? 0 : centre - reach; bin < BINS && bin <= centre + reach;
         bin++) {
        weight += histogram->weight[bin];
        moment += histogram->moment[bin];
    }
    *mean = moment / weight;
    return weight;
}

/* The fullest place or, given one, the place that is both full and far from it: a narrow pulse's
 * top then wins over the noise beside the base, and a broad top over a spike beyond it. */
static int find_pile(const Histogram *histogram, int other)
{
    int best = 0;
    double best_score = -1;
    for (int bin = 0; bin < BINS; bin++) {
        double unused;
        const double distance = other < 0 ? 1 : bin - other;
        const bool too_near = other >= 0 && fabs(distance) < BINS / 8.0;
        const double score = weight_near(histogram, bin, BINS / 100, &unused) * distance * distance;
        if (!too_near && score > best_score) {
            best = bin;
            best_score = score;
        }
    }
    return best;
}

/* Noise of one converter step has two levels too, but it flits to and from both of them. */
static bool flits(const Wave *wave, double middle)
{
    if (wave->held) /* it has a sample only where it changes */
        return false;
    size_t crossings = 0;
    size_t lone[2] = {0, 0};
    for (size_t i = 1; i + 1 < fewer(wave->count, 4096); i++) {
        const bool above = wave->values[i] > middle;
        const bool arrives = above != (wave->values[i - 1] > middle);
        crossings += arrives;
        lone[above] += arrives && above != (wave->values[i + 1] > middle);
    }
    return crossings > 20 && fewer(lone[0], lone[1]) > crossings / 50;
}

Levels levels_find(const Wave *wave, Range range)
{
    Levels levels = {.volts = range};
    if ((wave->count < 8 && !wave->held) || !(range_width(range) > 1e-100))
        return levels;
    Histogram histogram = {.range = range};
    fill(&histogram, wave);
    const int piles[2] = {find_pile(&histogram, -1),
                          find_pile(&histogram, find_pile(&histogram, -1))};
    const int gap = piles[1] > piles[0] ? piles[1] - piles[0] : piles[0] - piles[1];

    Range found = RANGE_EMPTY;
    double on_levels[2];
    double level;
    for (size_t i = 0; i < 2; i++) {
        on_levels[i] = weight_near(&histogram, piles[i], (int)(NEAR_A_LEVEL * gap), &level);
        weight_near(&histogram, piles[i], BINS / 100 + gap / 25, &level);
        range_include(&found, level);
    }
    /* A decay's tail is a pile too, but it has more on the way to it than at its start. */
    const double between = weight_near(&histogram, (piles[0] + piles[1]) / 2, gap / 4, &level);
    levels.two_level = on_levels[0] + on_levels[1] > 0.8 * histogram.total &&
                       between < 0.5 * lesser(on_levels[0], on_levels[1]) &&
                       range_width(found) > 0 && !flits(wave, range_middle(found));
    if (levels.two_level)
        levels.volts = found;
    return levels;
}

static double crossing(const Wave *wave, size_t before, size_t after, double level)
{
    if (wave->held)
        return wave_time(wave, after);
    const double *values = wave->values;
    const double share = (level - values[before]) / (values[after] - values[before]);
    return wave_time(wave, before) + share * (wave_time(wave, after) - wave_time(wave, before));
}

bool levels_trace(const Wave *wave, Range levels, Trace *trace)
{
    const double middle = range_middle(levels);
    const double margin = HYSTERESIS * range_width(levels);
    *trace = (Trace){.from = wave_time(wave, 0), .to = wave_end(wave)};
    size_t last = 0; /* the last usable sample */
    while (last + 1 < wave->count && isnan(wave->values[last]))
        last++;
    bool high = trace->starts_high = wave->values[last] > middle;
    bool above = high;
    double crossed = trace->from;
    for (size_t i = last + 1; i < wave->count; i++) {
        const double value = wave->values[i];
        if (isnan(value))
            continue;
        if ((value > middle) != above) {
            above = !above;
            crossed = crossing(wave, last, i, middle);
        }
        if (above != high && fabs(value - middle) >= margin) {
            high = above;
            if (!trace_record(trace, crossed, high))
                return false;
        }
        last = i;
    }
    return true;
}
