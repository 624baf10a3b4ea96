#include "compare/pairing.h"

#include "base/quantity.h"
#include "compare/derived.h"
#include "compare/thresholds.h"
#include "formats/pick.h"

typedef struct {
    const Channel *channel;
    bool may_drive, may_be_output;
    double squareness;
    Reading alone; /* valid once it has an output */
    Reading best;
    bool is_weighed;
} Candidate;

typedef struct {
    ARRAY(Candidate) candidates;
    Range times;
    bool input_given;
} Choosing;

/* From 0 to 1, for a signal that keeps to its extremes. Filtering makes a signal less square. */
static double squareness(const Channel *channel)
{
    const Wave *wave = &channel->wave;
    const size_t stride =
        1 + wave->count / 9973; /* a prime, so as not to keep step with a period */
    if (channel->kind == CHANNEL_DIGITAL)
        return 1;
    Range range = RANGE_EMPTY;
    double distance = 0;
    double count = 0;
    for (size_t i = 0; i < wave->count; i += stride)
        range_include(&range, wave->values[i]);
    for (size_t i = 0; i < wave->count; i += stride) {
        distance += greater(0, fabs(wave->values[i] - range_middle(range)));
        count += isnan(wave->values[i]) ? 0 : 1;
    }
    return greater(0, 2 * distance / count / range_width(range));
}

/* Runs that lie side by side in one file were not recorded together. */
static bool recorded_together(const Channel *a, const Channel *b)
{
    const Range overlap = range_overlap(channel_times(a), channel_times(b));
    return a != b && a->run == b->run &&
           range_width(overlap) > SHARED_TIME * range_width(channel_times(b));
}

static bool gather(const Capture *capture, const Channel *input, const Channel *output, bool alone,
                   Choosing *choosing, Error *error)
{
    size_t in_this_run = 0;
    for (size_t i = 0; i < capture->channels.count; i++) {
        const Channel *channel = &capture->channels.items[i];
        const bool is_volts = channel->kind == CHANNEL_ANALOG && strcmp(channel->unit, "V") == 0;
        const bool is_setting =
            channel->kind == CHANNEL_ANALOG && !channel->unit[0] && channel_is_counts(channel);
        const Candidate candidate = {
            channel,
            .may_drive = input ? channel == input
                               : !alone && channel != output &&
                                     (is_volts || is_setting || channel_edge_count(channel) > 0),
            .may_be_output = output ? channel == output : channel != input && is_volts,
        };
        in_this_run = i > 0 && channel[-1].run != channel->run ? 0 : in_this_run;
        if (!(candidate.may_drive || candidate.may_be_output) ||
            (channel->is_other_name && channel != input))
            continue;
        if (++in_this_run > CANDIDATE_LIMIT ||
            choosing->candidates.count == (size_t)CANDIDATE_LIMIT * CANDIDATE_LIMIT)
            return FAIL(error, "it has over %d channels to choose from; give --input and --output",
                        CANDIDATE_LIMIT);
        ARRAY_APPEND(&choosing->candidates, candidate);
        choosing->candidates.items[choosing->candidates.count - 1].squareness = squareness(channel);
    }
    return true;
}

/* Worked-out channels are neither input nor output, unless they are named or are all that there is.
 */
static void set_aside_derived(Choosing *choosing, const Channel *output, Error *remarks)
{
    enum { MOST_REMARKS = 3 };
    const size_t count = choosing->candidates.count;
    const Channel **channels = memory_allocate(count, sizeof(const Channel *));
    Label *reasons = memory_allocate(count, sizeof *reasons);
    bool any_measured = output != NULL;
    for (size_t i = 0; i < count; i++)
        channels[i] = choosing->candidates.items[i].channel;
    for (size_t i = 0; i < count; i++) {
        reasons[i] = derived_explain(channels, count, i);
        any_measured |= !reasons[i].text[0] && choosing->candidates.items[i].may_be_output;
    }
    for (size_t i = 0, remarked = 0; any_measured && i < count; i++) {
        Candidate *candidate = &choosing->candidates.items[i];
        if (!reasons[i].text[0] || channels[i] == output ||
            (choosing->input_given && candidate->may_drive))
            continue;
        candidate->may_drive = candidate->may_be_output = false;
        if (remarked++ < MOST_REMARKS)
            error_append(remarks, "; %.60s %s", channels[i]->name, reasons[i].text);
    }
    free(reasons);
    free(channels);
}

static const Reading *alone_reading(const Choosing *choosing, Candidate *candidate)
{
    if (!candidate->alone.channels.output && candidate->channel->kind == CHANNEL_DIGITAL)
        candidate->alone =
            (Reading){{.output = candidate->channel}, INFINITY, .loose_misfit = INFINITY};
    if (!candidate->alone.channels.output)
        candidate->alone = reading_try(pairing_make(NULL, candidate->channel), choosing->times);
    return &candidate->alone;
}

/* A pair can always imitate the output alone, with a gain near 0 or a τ that undoes the input's
 * own. So an input counts only if it is a square wave, or explains the output clearly better. */
static bool does_drive(const Choosing *choosing, Candidate *input, Candidate *output,
                       const Reading *pair)
{
    const bool is_square = input->squareness > SQUARE;
    if (!(pair->loose_misfit < UNRELATED || (pair->is_faint && is_square)))
        return false;
    if (is_square && pair->at_noise && output->channel->wave.count > DEEP_RECORD)
        return true;

    const Reading *own = alone_reading(choosing, input);
    const double alone = alone_reading(choosing, output)->misfit;
    const double output_tau = alone < LIKELY ? output->alone.tau : pair->tau;
    if (own->misfit < LIKELY && own->tau > SHARP_EDGES * output_tau)
        return pair->misfit < RUN_MUST_GAIN * alone && pair->gain > PASSIVE_GAIN.min &&
               pair->gain < PASSIVE_GAIN.max;
    if (is_square)
        return alone >= LIKELY || pair->gain > FAINT_GAIN;
    return pair->misfit < INPUT_MUST_GAIN * alone ||
           (alone >= LIKELY && input->squareness >= output->squareness);
}

/* Lower is better. A pair that is not a low-pass filter is told by its input being the squarer. */
static double cost_of(const Reading *reading)
{
    if (reading->misfit < LIKELY)
        return reading->channels.input ? reading->misfit : 1;
    if (reading->channels.input)
        return 3 + lesser(reading->misfit, 2) / 4 - squareness(reading->channels.input);
    return 5 + lesser(reading->misfit, 2);
}

/* Sets its best reading. `rival` is the best pair that was turned down. */
static void weigh(Choosing *choosing, Candidate *output, Reading *rival)
{
    for (size_t i = 0; i < choosing->candidates.count; i++) {
        Candidate *input = &choosing->candidates.items[i];
        if (!input->may_drive || !recorded_together(input->channel, output->channel))
            continue;
        const Reading pair =
            reading_try(pairing_make(input->channel, output->channel), choosing->times);
        if (!choosing->input_given && !does_drive(choosing, input, output, &pair)) {
            if (input->squareness > SQUARE && pair.misfit < rival->misfit)
                *rival = pair;
        } else if (!output->best.channels.output || cost_of(&pair) < cost_of(&output->best)) {
            output->best = pair;
        }
    }
    if (output->best.channels.output || choosing->input_given)
        return;
    output->best = choosing->candidates.count > 1 ? *alone_reading(choosing, output)
                                                  : (Reading){.channels.output = output->channel};
}

static Candidate *least_square_unweighed(const Choosing *choosing)
{
    Candidate *next = NULL;
    for (Candidate *candidate = choosing->candidates.items;
         candidate < choosing->candidates.items + choosing->candidates.count; candidate++)
        if (candidate->may_be_output && !candidate->is_weighed &&
            (!next || candidate->squareness < next->squareness))
            next = candidate;
    return next;
}

/* Of outputs that fit well alone, the first in the file: a theory's curve would fit best of all. */
static const Reading *best_reading(Choosing *choosing, Reading *rival)
{
    for (Candidate *next; (next = least_square_unweighed(choosing));) {
        next->is_weighed = true;
        weigh(choosing, next, rival);
        if (next->best.channels.input && next->best.misfit < LIKELY &&
            next->channel->wave.count > DEEP_RECORD)
            break;
    }
    const Reading *best = NULL;
    for (size_t i = 0; i < choosing->candidates.count; i++) {
        const Reading *reading = &choosing->candidates.items[i].best;
        if (reading->channels.output && (!best || cost_of(reading) < cost_of(best)))
            best = reading;
    }
    return best;
}

static void conclude(const Choosing *choosing, const Reading *best, const Reading *rival,
                     ChannelChoice *choice, Warnings *warnings)
{
    const Pairing taken = choice->taken = best->channels;
    size_t idle_inputs = 0;
    for (size_t i = 0; i < choosing->candidates.count; i++) {
        const Candidate *candidate = &choosing->candidates.items[i];
        const Reading *reading = &candidate->best;
        const bool is_other =
            candidate->channel != taken.output && candidate->channel != taken.input;
        if (is_other && reading->channels.output && reading->misfit < LIKELY)
            ARRAY_APPEND(&choice->others, reading->channels);
        else if (is_other && candidate->may_drive &&
                 recorded_together(candidate->channel, taken.output))
            idle_inputs++;
    }

    if (taken.input && !choosing->input_given)
        error_set(&choice->reason,
                  best->misfit < LIKELY ? "%s is %s filtered"
                                        : "%s follows %s, if not as an RC does",
                  taken.output->name, taken.input->name);
    else if (choice->others.count > 0)
        error_set(&choice->reason, "%s is the first of %zu RC responses", taken.output->name,
                  choice->others.count + 1);
    else if (choosing->candidates.count > 1)
        error_set(&choice->reason, "%s fits best%s", taken.output->name,
                  taken.input ? "" : ", and alone");

    if (rival->channels.input && rival->channels.output == taken.output &&
        rival->misfit < ABOUT_EQUAL * best->misfit && fabs(rival->tau / best->tau - 1) > OTHER_TAU)
        warnings_add(
            warnings,
            "with %s as its input, %s fits about as well and has a \u03c4 of %s; --input decides",
            rival->channels.input->name, taken.output->name,
            quantity_label(rival->tau, UNIT_SECOND, 3).text);
    if (!taken.input && idle_inputs > 0)
        warnings_add(
            warnings,
            "no other channel seems to drive %s, so it is fitted alone; --input overrides that",
            taken.output->name);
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

static bool choose(Choosing *choosing, Pairing given, ChannelChoice *choice, Warnings *warnings,
                   Error *error)
{
    Error remarks = {""};
    Reading rival = {.misfit = INFINITY};
    set_aside_derived(choosing, given.output, &remarks);
    const Reading *best = best_reading(choosing, &rival);
    if (!best && given.input)
        return FAIL(error, "no other channel was recorded with %s; give it as --output",
                    given.input->name);
    if (!best)
        return FAIL(
            error,
            "it has no analog channel in volts; capture the capacitor's voltage, or give --output");
    conclude(choosing, best, &rival, choice, warnings);
    error_append(&choice->reason, "%s", remarks.message);
    return true;
}

bool pairing_choose(const Capture *capture, const char *input, const char *output, Range times,
                    ChannelChoice *choice, Warnings *warnings, Error *error)
{
    const bool alone = input && slice_is(slice_of(input), "none");
    Pairing given = {0};
    *choice = (ChannelChoice){0};
    if ((output && !capture_pick(capture, output, &given.output, error)) ||
        (input && !alone && !capture_pick(capture, input, &given.input, error)) ||
        (output && !check_given(given, error)))
        return false;
    if (output && given.output->unit[0] && strcmp(given.output->unit, "V") != 0)
        warnings_add(warnings,
                     "%s is in %s, not volts; \u03c4 holds, but read each V in the report as %s",
                     given.output->name, given.output->unit, given.output->unit);
    if (input && output) {
        choice->taken = pairing_make(given.input, given.output);
        return true;
    }
    Choosing choosing = {.times = times, .input_given = given.input};
    const bool chosen = gather(capture, given.input, given.output, alone, &choosing, error) &&
                        choose(&choosing, given, choice, warnings, error);
    free(choosing.candidates.items);
    return chosen;
}
