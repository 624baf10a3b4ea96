#include "compare/pairing.h"

#include "compare/fit.h"
#include "compare/solve.h"
#include "compare/thresholds.h"
#include "formats/pick.h"

enum {
    CANDIDATE_LIMIT = 16,
    DEEP = 50000, /* in a record of more samples, the first likely pair is taken */
};

typedef struct {
    const Channel *items[CANDIDATE_LIMIT];
    size_t count;
} Candidates;

static bool is_volts(const Channel *channel)
{
    return channel->kind == CHANNEL_ANALOG && strcmp(channel->unit, "V") == 0;
}

static bool gather(const Capture *capture, const char *wanted, bool digital_too,
                   Candidates *candidates, Error *error)
{
    *candidates = (Candidates){0};
    if (wanted)
        return capture_pick(capture, wanted, &candidates->items[candidates->count++], error);
    for (size_t i = 0; i < capture->channels.count; i++) {
        const Channel *channel = &capture->channels.items[i];
        if (channel->is_other_name ||
            !(is_volts(channel) || (digital_too && channel_edge_count(channel) > 0)))
            continue;
        if (candidates->count == CANDIDATE_LIMIT)
            return FAIL(error, "it has over %d channels to choose from; give --input and --output",
                        CANDIDATE_LIMIT);
        candidates->items[candidates->count++] = channel;
    }
    return true;
}

/* Runs that lie side by side in one file were not recorded together. */
static bool recorded_together(const Channel *a, const Channel *b)
{
    const Range overlap = range_overlap(channel_times(a), channel_times(b));
    return a != b && a->run == b->run &&
           range_width(overlap) > SHARED_TIME * range_width(channel_times(b));
}

typedef struct {
    double low_pass; /* how badly the output fits as the input filtered; lower is better */
    bool faint; /* the filtered input is plainly there, if only as a small part of the output */
    double any; /* the same, if some of the input may come straight through, or inverted */
} PairFit;

/* A probe set wrongly makes the output ten times the input, but nothing makes it more. */
static bool is_amplified(const Series *series)
{
    const Wave input = series_wave(series, series->input);
    return series->input &&
           series->spread > PROBE_FACTOR * range_width(wave_summarise(&input).range);
}

static PairFit fit_pair(Pairing pairing, Range times)
{
    PairFit misfit = {.low_pass = INFINITY, .any = INFINITY};
    Series series;
    Error unused;
    const bool digital = pairing.input && pairing.input->kind == CHANNEL_DIGITAL;
    const Wave output = wave_part(&pairing.output->wave, times);
    const Wave input =
        pairing.input && !digital ? wave_part(&pairing.input->wave, times) : (Wave){0};
    if (series_make(&output, input.count > 0 ? &input : NULL, &series, &unused) &&
        (series.input || series.spread > 2 * series.noise) && series.spread > 0 &&
        !is_amplified(&series)) {
        FitBuffers buffers = fit_buffers_make(series.count, 1);
        Fit fit = {.model = {.drive.kind = DRIVE_MEASURED, .filter = FILTER_ONE_STAGE}};
        if (series.input) {
            solve_scan(&fit.model, &series, &buffers);
            solve_refine(&fit.model, &series, &buffers);
        } else {
            fit = fit_series(&series, &(FitHints){.input = digital ? &pairing.input->trace : NULL},
                             &buffers);
        }
        /* A copy fits well too, but it has not been filtered. */
        const bool filtered = model_tau(&fit.model) > series.step / 2 && fit.model.gain >= 0;
        misfit.low_pass = fit.model.rms / series.spread + (filtered ? 0 : 1);
        misfit.faint =
            filtered && fit.model.gain > FAINT_GAIN &&
            (double)series.count * (pow(series.spread / fit.model.rms, 2) - 1) > FAINT_CHI_SQUARED;
        fit.model.feeds_through = true;
        if (misfit.low_pass >= LIKELY)
            solve_scan(&fit.model, &series, &buffers);
        misfit.any = lesser(fit.model.rms / series.spread, misfit.low_pass);
        free(fit.pattern.items);
        fit_buffers_free(&buffers);
    }
    series_free(&series);
    return misfit;
}

/* From 0 to 1, for a signal that keeps to its extremes. Filtering makes a signal less square. */
static double squareness(const Channel *channel)
{
    const Wave *wave = &channel->wave;
    const size_t stride = 1 + wave->count / 9973;
    if (channel->kind == CHANNEL_DIGITAL)
        return 1;
    Range range = RANGE_EMPTY;
    double distance = 0;
    for (size_t i = 0; i < wave->count; i += stride)
        range_include(&range, wave->values[i]);
    for (size_t i = 0; i < wave->count; i += stride)
        distance += greater(0, fabs(wave->values[i] - range_middle(range)));
    return greater(0, 2 * distance * (double)stride / (double)wave->count / range_width(range));
}

static int by_squareness(const void *a, const void *b)
{
    const double difference =
        squareness(*(const Channel *const *)a) - squareness(*(const Channel *const *)b);
    return (difference > 0) - (difference < 0);
}

typedef struct {
    Pairing pairing;
    double score;
    size_t likely; /* how many of those offered were */
} Choice;

static void consider(Choice *choice, Pairing pairing, double score)
{
    choice->likely += score < LIKELY;
    if (!choice->pairing.output || score < choice->score) {
        choice->pairing = pairing;
        choice->score = score;
    }
}

static Choice choose_pair(const Candidates *inputs, const Candidates *outputs, Range times,
                          bool insist)
{
    Choice choice = {0};
    for (size_t out = 0; out < outputs->count; out++) {
        if (choice.likely > 0 && outputs->items[out]->wave.count > DEEP)
            break;
        for (size_t in = 0; in < inputs->count; in++) {
            const Pairing pairing = {inputs->items[in], outputs->items[out]};
            if (!recorded_together(pairing.input, pairing.output))
                continue;
            const PairFit misfit = fit_pair(pairing, times);
            if (misfit.low_pass < LIKELY)
                consider(&choice, pairing, misfit.low_pass);
            else if (misfit.any < UNRELATED ||
                     (misfit.faint && squareness(pairing.input) > SQUARE) || insist)
                consider(&choice, pairing,
                         2 + lesser(misfit.low_pass, 2) / 4 - squareness(pairing.input));
        }
    }
    return choice;
}

static bool check_given(Pairing pairing, Error *error)
{
    if (pairing.output->kind != CHANNEL_ANALOG)
        return FAIL(error, "the output, %s, is digital; pick an analog channel",
                    pairing.output->name);
    if (pairing.input == pairing.output)
        return FAIL(error, "%s cannot be both the input and the output; pick two channels",
                    pairing.input->name);
    return !pairing.input ||
           range_width(range_overlap(channel_times(pairing.input), channel_times(pairing.output))) >
               0 ||
           FAIL(error, "%s and %s cover different times; save both from one trigger",
                pairing.input->name, pairing.output->name);
}

bool pairing_choose(const Capture *capture, const char *input, const char *output, Range times,
                    Pairing *pairing, Warnings *warnings, Error *error)
{
    const bool alone = input && slice_is(slice_of(input), "none");
    Candidates inputs = {0};
    Candidates outputs;
    if (!gather(capture, output, false, &outputs, error) ||
        (!alone && !gather(capture, input, true, &inputs, error)))
        return false;
    if (outputs.count == 0)
        return FAIL(
            error,
            "it has no analog channel in volts; capture the capacitor's voltage, or give --output");
    *pairing = (Pairing){input ? inputs.items[0] : NULL, outputs.items[0]};
    if (output && !check_given(*pairing, error))
        return false;
    if (input && output)
        return true;

    qsort(outputs.items, outputs.count, sizeof(const Channel *), by_squareness);
    Choice choice = choose_pair(&inputs, &outputs, times, input && !alone);
    if (!choice.pairing.output && input && !alone)
        return FAIL(error, "no other channel was recorded with %s; give it as --output",
                    inputs.items[0]->name);
    for (size_t i = 0, paired = choice.pairing.output != NULL; !paired && i < outputs.count; i++) {
        const Pairing single = {NULL, outputs.items[i]};
        consider(&choice, single, outputs.count > 1 ? fit_pair(single, times).low_pass : 0);
    }
    *pairing = choice.pairing;
    if (choice.likely > 1)
        warnings_add(
            warnings,
            "%zu choices of channel fit, and the best is used; --input and --output choose another",
            choice.likely);
    if (!pairing->input && !alone && inputs.count > 1)
        warnings_add(
            warnings,
            "no other channel seems to drive %s, so it is fitted alone; --input overrides that",
            pairing->output->name);
    return true;
}
