#include "compare/derived.h"

#include "compare/thresholds.h"

/* Samples that are looked at: any formula shows within these. */
enum { LOOKED_AT = 1000, FEWEST_PAIRS = 6 };

bool channel_is_counts(const Channel *channel)
{
    const Wave *wave = &channel->wave;
    double most = 0;
    for (size_t i = 0; i < wave->count; i += 1 + wave->count / LOOKED_AT) {
        if (fabs(wave->values[i] - round(wave->values[i])) > 0)
            return false;
        most = greater(most, fabs(wave->values[i]));
    }
    return (channel->unit_assumed || !channel->unit[0]) && most > COUNTS_ABOVE;
}

static bool name_says_so(const Channel *channel)
{
    static const char *const starts[] = {
        "theor",   "teor",   "th\u00e9or", "calc",  "predict", "expect", "nominal", "ideal",
        "model",   "fitted", "uncert",     "error", "fehler",  "incert", "sigma",   "stdev",
        "average", "mittel", "\u00b1",     "+/-",   "\u0394",  "\u03b4", "\u03c3"};
    static const char *const words[] = {"fit", "err", "sd", "std", "mean",
                                        "avg", "dV",  "dU", "ln",  "log"};
    for (Slice rest = slice_of(channel->name); !slice_is_empty(rest);) {
        const Slice word = {rest.at, rest.at + strcspn(rest.at, " _(:.")};
        rest.at = word.end + (word.end < rest.end);
        for (size_t i = 0; i < COUNT_OF(starts); i++)
            if (slice_starts(word, starts[i]))
                return true;
        for (size_t i = 0; i < COUNT_OF(words); i++)
            if (slice_is(word, words[i]))
                return true;
    }
    return false;
}

static double as_it_is(double value)
{
    return value;
}

static double ten_to_the(double value)
{
    return pow(10, value);
}

/* Whether undo(channel) lies on a straight line against the source. Sets that line's slope. */
static bool is_linear_in(const Channel *channel, double (*undo)(double), const Channel *source,
                         double *slope)
{
    const Wave *wave = &channel->wave;
    double n = 0;
    double means[2] = {0, 0};
    double moments[3] = {0, 0, 0}; /* xx, xy and yy about the means, by Welford's method */
    for (size_t i = 0; i < wave->count; i += 1 + wave->count / LOOKED_AT) {
        const double x = source->wave.values[i];
        const double y = undo(wave->values[i]);
        if (!isfinite(x + y))
            continue;
        const double steps[2] = {x - means[0], y - means[1]};
        n++;
        means[0] += steps[0] / n;
        means[1] += steps[1] / n;
        moments[0] += steps[0] * (x - means[0]);
        moments[1] += steps[0] * (y - means[1]);
        moments[2] += steps[1] * (y - means[1]);
    }
    *slope = moments[1] / moments[0];
    return n >= FEWEST_PAIRS && 1 - *slope * moments[1] / moments[2] < SAME_SIGNAL * SAME_SIGNAL;
}

/* Of two channels that are one signal, the one in volts is the measurement; or else the earlier. */
static bool comes_before(const Channel *a, const Channel *b)
{
    if (channel_is_counts(a) != channel_is_counts(b))
        return channel_is_counts(b);
    return a->is_formula != b->is_formula ? b->is_formula : a < b;
}

static bool is_function_of(const Channel *channel, const Channel *source)
{
    double slope;
    if (is_linear_in(channel, as_it_is, source, &slope)) {
        /* A run with the same τ is on a line too, but with a slope near 1 and noise of its own. */
        const bool is_copy =
            fabs(slope - 1) < OTHER_TAU && memcmp(channel->wave.values, source->wave.values,
                                                  channel->wave.count * sizeof(double)) != 0;
        return !is_copy && comes_before(source, channel);
    }
    return is_linear_in(channel, exp, source, &slope) ||
           is_linear_in(channel, ten_to_the, source, &slope);
}

/* Voltages of 1, 2, 3 and so on may have been chosen and timed by hand. Then their times are
 * uneven, and no other column is in volts. */
static bool numbers_the_rows(const Channel *const *channels, size_t count, const Channel *channel)
{
    const Wave *wave = &channel->wave;
    bool is_even = true;
    for (size_t i = 1; i < wave->count; i++) {
        if (wave->values[i] != wave->values[i - 1] + 1)
            return false;
        const double step = wave_time(wave, i) - wave_time(wave, i - 1);
        is_even &= fabs(step / (wave_time(wave, 1) - wave_time(wave, 0)) - 1) < EVEN_ROWS;
    }
    bool has_volts = false;
    for (size_t i = 0; i < count; i++)
        has_volts |= !channels[i]->unit_assumed && strcmp(channels[i]->unit, "V") == 0;
    return channel->unit_assumed && (is_even || has_volts);
}

Label derived_explain(const Channel *const *channels, size_t count, size_t index)
{
    const Channel *channel = channels[index];
    if (channel->kind != CHANNEL_ANALOG)
        return (Label){""};
    if (numbers_the_rows(channels, count, channel))
        return (Label){"only numbers the rows"};
    for (size_t i = 0; i < count; i++)
        if (i != index && channels_share_times(channel, channels[i]) &&
            is_function_of(channel, channels[i]))
            return label_format("is worked out from %.60s", channels[i]->name);
    if (channel->is_formula)
        return (Label){"holds formulas"};
    return name_says_so(channel) ? (Label){"is no measurement, by its name"} : (Label){""};
}
