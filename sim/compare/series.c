#include "compare/series.h"

#include "base/numbers.h"
#include "base/text.h"
#include "compare/thresholds.h"

enum { FACTOR = 4 }; /* samples to a block, in each round of averaging */

double series_noise(const double *values, size_t count)
{
    enum { LOOKED_AT = 4096 };
    double squares[LOOKED_AT];
    size_t taken = 0;
    for (size_t i = 1; i + 1 < count && taken < LOOKED_AT; i += 1 + count / LOOKED_AT) {
        const double bend = values[i - 1] - 2 * values[i] + values[i + 1];
        if (!isnan(bend))
            squares[taken++] = bend * bend;
    }
    if (taken == 0)
        return 0;
    /* The corners are in the largest tenth. Of a normal variance, the rest holds 62 % a sample. */
    numbers_median(squares, taken);
    const size_t kept = taken - taken / 10 - (taken > 1);
    double sum = 0;
    for (size_t i = 0; i < kept; i++)
        sum += squares[i];
    return sqrt(sum / (double)kept / 0.623 / 6);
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
    return steepest >
           BLURRING_STEP * range_width(range) + BLURRING_NOISES * series_noise(values, wave->count);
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

static void measure(Series *series)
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

static void mark_false_samples(Series *series)
{
    const double jump =
        greater(FALSE_JUMP * range_width(series->range), FALSE_NOISES * series->noise);
    mark_padding(series, jump, true);
    mark_padding(series, jump, false);
    for (size_t i = 2; i + 2 < series->count; i++) {
        double near[5];
        memcpy(near, &series->output[i - 2], sizeof near);
        if (fabs(near[2] - near[0]) < jump || fabs(near[2] - near[4]) < jump)
            continue;
        /* A true peak is at the foot of a slope, so the samples to either side differ. */
        const double level = fabs(near[0] - near[4]);
        if (fabs(series->output[i] - numbers_median(near, 5)) >
            greater(jump, FALSE_OVER_SLOPE * level))
            series->use[i] = SAMPLE_FALSE;
    }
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
    series->noise = series_noise(series->output, series->count);
    bridge_blanks(series, series->output);
    if (series->input &&
        (series->input_blanks = bridge_blanks(series, series->input)) == series->count)
        return FAIL(error,
                    "the input is blank wherever there is an output; pick another with --input");

    measure(series);
    mark_false_samples(series);
    measure(series);
    for (size_t i = 0; i < series->count; i++)
        if (series->use[i] == SAMPLE_FALSE)
            series->output[i] = NAN;
    bridge_blanks(series, series->output);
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
