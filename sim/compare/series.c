#include "compare/series.h"

#include "base/numbers.h"
#include "base/text.h"
#include "compare/thresholds.h"

enum { FACTOR = 4 }; /* samples to a block, in each round of averaging */

/* How far a sample lies from the polynomial through `reach` neighbours on each side, scaled so that
 * white noise keeps its variance. NaN beside a blank or a repeated time. */
static double roughness(const Wave *wave, size_t at, size_t reach)
{
    double miss = wave->values[at];
    double variance = 1;
    for (size_t i = at - reach; i <= at + reach; i++) {
        double weight = i != at;
        for (size_t k = at - reach; k <= at + reach && i != at; k++)
            if (k != i && k != at)
                weight *= (wave_time(wave, at) - wave_time(wave, k)) /
                          (wave_time(wave, i) - wave_time(wave, k));
        miss -= weight * wave->values[i];
        variance += weight * weight;
    }
    return miss / sqrt(variance);
}

/* The largest `corner_share` of the misses are taken to be corners. */
static double noise_by(const Wave *wave, size_t reach, double corner_share, double variance_kept)
{
    enum { LOOKED_AT = 4096 };
    double squares[LOOKED_AT];
    size_t taken = 0;
    for (size_t i = reach; i + reach < wave->count && taken < LOOKED_AT;
         i += 1 + wave->count / LOOKED_AT) {
        const double miss = roughness(wave, i, reach);
        if (isfinite(miss))
            squares[taken++] = miss * miss;
    }
    if (taken == 0)
        return INFINITY;
    numbers_sort(squares, taken);
    const size_t kept = taken - (size_t)(corner_share * (double)taken) - (taken > 1);
    double sum = 0;
    for (size_t i = 0; i < kept; i++)
        sum += squares[i];
    return sqrt(sum / (double)greater((double)kept, 1) / variance_kept);
}

/* Where there are few samples to each τ, the curve's own bending looks like noise beside a straight
 * line, but not beside a cubic. The last figures are the share of a normal variance that is left
 * in each sample, without the largest tenth and without the largest half. */
double series_noise(const Wave *wave)
{
    const double by_line = noise_by(wave, 1, 0.1, 0.623);
    const double by_cubic = noise_by(wave, 2, 0.5, 0.143);
    if (isinf(by_line))
        return 0;
    return by_cubic > 0 && by_cubic < BENDING_NOISE * by_line ? by_cubic : by_line;
}

double series_gap_at(const Series *series, double time)
{
    const size_t after = numbers_count_until(series->times + 1, series->count - 2, time) + 1;
    return series->times[after] - series->times[after - 1];
}

static void drop_arrays(Series *series)
{
    free(series->times);
    free(series->output);
    free(series->input);
}

void series_free(Series *series)
{
    drop_arrays(series);
    free(series->use);
    *series = (Series){0};
}

static double *average(const double *values, size_t count, size_t factor)
{
    double *means = malloc((count + 1) * sizeof *means);
    for (size_t i = 0; means && i < count; i++) {
        double sum = 0;
        for (size_t k = 0; k < factor; k++)
            sum += values[i * factor + k];
        means[i] = sum / (double)factor;
    }
    return means;
}

/* A block with a blank in it is blank. Returns false if memory runs out. */
static bool take_blocks(const Wave *output, const double *input, size_t factor, Series *series)
{
    series->count = output->count / factor;
    series->output = average(output->values, series->count, factor);
    series->input = input ? average(input, series->count, factor) : NULL;
    series->times = output->times ? average(output->times, series->count, factor)
                                  : malloc((series->count + 1) * sizeof *series->times);
    for (size_t i = 0; series->times && !output->times && i < series->count; i++)
        series->times[i] =
            output->start + ((double)(i * factor) + (double)(factor - 1) / 2) * output->step;
    return series->output && series->times && (!input || series->input);
}

/* Whether averaging would blur the signal. A lone spike is ignored, and so are the ends, which some
 * scopes fill with zeros. */
static bool would_blur(const Wave *wave)
{
    const double *values = wave->values;
    const size_t margin = 3 * (size_t)FACTOR + wave->count / 200;
    Range range = RANGE_EMPTY;
    double steepest = 0;
    double last_step = 0;
    double sums[4] = {NAN, NAN, NAN, NAN};
    for (size_t i = margin; i + margin < wave->count; i += FACTOR) {
        memmove(sums, sums + 1, 3 * sizeof *sums);
        sums[3] = values[i] + values[i + 1] + values[i + 2] + values[i + 3];
        range_include(&range, sums[3]);
        steepest = greater(steepest, lesser(fabs(sums[3] - sums[0]), last_step));
        last_step = fabs(sums[3] - sums[2]);
    }
    return steepest > BLURRING_STEP * range_width(range) + BLURRING_NOISES * series_noise(wave);
}

/* Begins a little before the signal first does something. */
static size_t first_of_interest(const Wave *wave)
{
    const double enough = range_width(wave_summarise(wave).range) / 3;
    Range seen = RANGE_EMPTY;
    size_t index = 0;
    while (index < wave->count && range_width(seen) < enough)
        range_include(&seen, wave->values[index++]);
    return fewer(index - fewer(index, SAMPLES_MOST / 4), wave->count - SAMPLES_MOST);
}

static bool condense(Wave wave, const double *input, Series *series)
{
    series->block = 1;
    for (bool last = false; !last;) {
        last = wave.count <= SAMPLES_AMPLE || would_blur(&wave);
        if (last && wave.count > SAMPLES_MOST) {
            const size_t first = first_of_interest(&wave);
            wave = (Wave){SAMPLES_MOST, wave.values + first, wave.times ? wave.times + first : NULL,
                          .start = wave_time(&wave, first), .step = wave.step};
            input = input ? input + first : NULL;
            series->cropped = true;
        }
        Series old = *series;
        const bool taken = take_blocks(&wave, input, last ? 1 : FACTOR, series);
        drop_arrays(&old);
        if (!taken)
            return false;
        series->block *= last ? 1 : FACTOR;
        wave = series_wave(series, series->output);
        input = series->input;
    }
    return true;
}

/* Returns how many were blank; all of them, if there is nothing to bridge from. */
static size_t bridge_blanks(const Series *series, double *values)
{
    size_t blanks = 0;
    for (size_t first = 0, end = 0; first < series->count; first = ++end) {
        while (end < series->count && isnan(values[end]))
            end++;
        blanks += end - first;
        if (end == first || blanks == series->count)
            continue;
        const double before = first > 0 ? values[first - 1] : values[end];
        const double after = end < series->count ? values[end] : before;
        for (size_t i = first; i < end; i++)
            values[i] =
                before + (after - before) * (double)(i + 1 - first) / (double)(end + 1 - first);
    }
    return blanks;
}

void series_measure(Series *series)
{
    double sum = 0;
    double squares = 0;
    double count = 0;
    const double rough = series->output[series->count / 2];
    series->range = RANGE_EMPTY;
    for (size_t i = 0; i < series->count; i++) {
        if (series->use[i] != SAMPLE_USED)
            continue;
        const double value = series->output[i];
        range_include(&series->range, value);
        sum += value - rough;
        squares += (value - rough) * (value - rough);
        count++;
    }
    series->spread = sqrt(greater(squares / count - sum * sum / (count * count), 0));
}

/* A few equal samples at an end, cut off from the rest by a jump: a scope's padding. */
static void mark_padding(Series *series, double jump, bool at_start)
{
    const size_t last = series->count - 1;
    const double *values = series->output;
    const double padding = values[at_start ? 0 : last];
    size_t length = 1;
    while (length < last && values[at_start ? length : last - length] == padding)
        length++;
    const size_t inner = at_start ? length : last - length;
    const double onward = values[at_start ? fewer(inner + 1, last) : inner - (inner > 0)];
    const double gap = fabs(values[inner] - padding);
    if ((double)length > PADDING_SHARE * (double)series->count || gap < jump ||
        gap < FALSE_OVER_SLOPE * fabs(onward - values[inner]))
        return;
    for (size_t i = 0; i < length; i++)
        series->use[at_start ? i : last - i] = SAMPLE_FALSE;
}

/* Whether the sample stands out from the `reach` samples to either side, which are alike. A true
 * peak is at the foot of a slope, so its two sides differ. */
static bool is_spike(const Series *series, size_t at, size_t reach, double jump)
{
    const double *first = &series->output[at - reach];
    const double value = series->output[at];
    if (fabs(value - first[0]) < jump || fabs(value - first[2 * reach]) < jump)
        return false;
    const double span = series->times[at + reach] - series->times[at - reach];
    if (span > SPIKE_SPAN * (double)reach *
                   lesser(series->step, series->times[at + 1] - series->times[at - 1]))
        return false;
    double near[2 * SPIKE_REACH + 1];
    memcpy(near, first, (2 * reach + 1) * sizeof *near);
    return fabs(value - numbers_median(near, 2 * reach + 1)) >
           greater(jump, FALSE_OVER_SLOPE * fabs(first[0] - first[2 * reach]));
}

/* Returns how many there are. */
static size_t mark_spikes(Series *series, size_t reach, double jump)
{
    size_t count = 0;
    for (size_t i = reach; i + reach < series->count; i++) {
        if (series->use[i] == SAMPLE_USED && is_spike(series, i, reach, jump)) {
            series->use[i] = SAMPLE_FALSE;
            count++;
        }
    }
    return count;
}

static void mark_false_samples(Series *series)
{
    const double jump =
        greater(FALSE_JUMP * range_width(series->range), FALSE_NOISES * series->noise);
    mark_padding(series, jump, true);
    mark_padding(series, jump, false);
    mark_spikes(series, 2, jump);

    /* Bursts of ringing are longer. They are false only if they are rare, and are not all that
     * there is. */
    Series trial = *series;
    const size_t reach = fewer(SPIKE_REACH, (size_t)(OUTLIER_SHARE * (double)series->count / 4));
    trial.use = memcpy(memory_allocate(series->count, 1), series->use, series->count);
    const size_t count = reach > 2 ? mark_spikes(&trial, reach, jump) : 0;
    series_measure(&trial);
    if (count > 0 && (double)count <= OUTLIER_SHARE * (double)series->count &&
        range_width(trial.range) < RINGING_RANGE * range_width(series->range) &&
        trial.spread > RINGING_SPREAD * range_width(trial.range))
        memcpy(series->use, trial.use, series->count);
    free(trial.use);
}

/* A flat at the very top or bottom is either clipped or settled; only a fit can tell which. */
static void mark_flats(Series *series, double extreme)
{
    const double grain = 1e-9 * range_width(series->range);
    size_t on_it = 0;
    size_t longest = 0;
    for (size_t i = 0, run = 0; i < series->count; i++) {
        run = fabs(series->output[i] - extreme) <= grain ? run + 1 : 0;
        on_it += run > 0;
        longest = run > longest ? run : longest;
    }
    if (longest < FLAT_SAMPLES ||
        series_count(series, SAMPLE_USED) < on_it + 4 * (size_t)SERIES_LEAST)
        return;
    for (size_t i = 0; i < series->count; i++)
        if (series->use[i] == SAMPLE_USED && fabs(series->output[i] - extreme) <= grain)
            series->use[i] = SAMPLE_CLIPPED;
}

/* The geometric mean of the gaps, each weighted by how far the output moves in it. */
static double find_resolution(const Series *series)
{
    double logs = 0;
    double weights = 0;
    for (size_t i = 1; i < series->count; i++) {
        const double gap = series->times[i] - series->times[i - 1];
        const double weight = gap > 0 ? fabs(series->output[i] - series->output[i - 1]) : 0;
        logs += weight > 0 && fabs(gap / series->step - 1) > 1e-3 ? weight * log(gap / series->step)
                                                                  : 0;
        weights += weight;
    }
    return series->step * lesser(1, exp(logs / weights));
}

static bool examine(Series *series, Error *error)
{
    series->use = memory_allocate(series->count, sizeof *series->use);
    for (size_t i = 0; i < series->count; i++)
        if (isnan(series->output[i]))
            series->use[i] = SAMPLE_BLANK;
    const size_t usable = series_count(series, SAMPLE_USED);
    if (usable < SERIES_LEAST || !(series->times[series->count - 1] > series->times[0]))
        return FAIL(
            error,
            "it has %zu usable sample%s, and a fit needs %d at different times; capture more",
            usable, plural(usable), SERIES_LEAST);
    series->origin = series->times[0];
    for (size_t i = 0; i < series->count; i++)
        series->times[i] -= series->origin;
    series->step = series_span(series) / (double)(series->count - 1);
    const Wave output = series_wave(series, series->output);
    series->noise = series_noise(&output);
    bridge_blanks(series, series->output);
    if (series->input &&
        (series->input_blanks = bridge_blanks(series, series->input)) == series->count)
        return FAIL(error,
                    "the input is blank wherever there is an output; pick another with --input");

    series_measure(series);
    mark_false_samples(series);
    series_measure(series);
    for (size_t i = 0; i < series->count; i++)
        if (series->use[i] == SAMPLE_FALSE)
            series->output[i] = NAN;
    bridge_blanks(series, series->output);
    series->resolution = find_resolution(series);
    mark_flats(series, series->range.max);
    mark_flats(series, series->range.min);
    return true;
}

static bool have_same_times(const Wave *a, const Wave *b)
{
    return a->count == b->count && a->times == b->times && a->start == b->start &&
           a->step == b->step;
}

bool series_make(const Wave *output, const Wave *input, Series *series, Error *error)
{
    *series = (Series){0};
    Wave shared = *output;
    Numbers resampled = {0};
    if (input && input->count > 0 && !have_same_times(output, input)) {
        shared = wave_part(output, (Range){wave_time(input, 0), wave_end(input)});
        if (!ARRAY_RESERVE(&resampled, shared.count + 1) || !resampled.items)
            return FAIL_MEMORY(error);
        for (size_t i = 0; i < shared.count; i++)
            resampled.items[i] = wave_at(input, wave_time(&shared, i));
    }
    const double *inputs = input && input->count > 0 ? input->values : NULL;
    const bool condensed = condense(shared, resampled.items ? resampled.items : inputs, series);
    free(resampled.items);
    if (!condensed)
        return FAIL_MEMORY(error);
    const bool usable = examine(series, error);
    const bool any_blank = series_count(series, SAMPLE_BLANK) > 0;
    for (size_t i = 0; any_blank && i < shared.count; i++)
        series->blanks += isnan(shared.values[i]) ? 1 : 0;
    return usable;
}

size_t series_count(const Series *series, SampleUse use)
{
    size_t count = 0;
    for (size_t i = 0; i < series->count; i++)
        count += series->use[i] == use;
    return count;
}

size_t series_change_use(Series *series, SampleUse from, SampleUse to)
{
    const size_t count = series_count(series, from);
    for (size_t i = 0; count > 0 && i < series->count; i++)
        if (series->use[i] == from)
            series->use[i] = (uint8_t)to;
    return count;
}
