#include "formats/pick.h"

#include "base/number.h"
#include "base/spelling.h"
#include "source/levels.h"

typedef bool Test(const Channel *channel, const char *wanted);

static bool has_exact_name(const Channel *channel, const char *wanted)
{
    return strcmp(channel->name, wanted) == 0;
}

/* "CH1 (V)" and "CH1[V]" without their unit. A bit's index, as in "port[3]", is no unit. */
static Slice without_unit(Slice name)
{
    if (!slice_ends(name, ")") && !slice_ends(name, "]"))
        return name;
    for (const char *at = name.end - 1; at > name.at; at--)
        if (*at == '(' || *at == '[')
            return is_digit(at[1]) ? name : slice_trim((Slice){name.at, at});
    return name;
}

static bool has_like_name(const Channel *channel, const char *wanted)
{
    const Label bare = label_format("%.*s", SLICE_ARGS(without_unit(slice_of(wanted))));
    const Label with_unit = label_format("%s%s", channel->name, channel->unit);
    return slice_is(without_unit(slice_of(channel->name)), bare.text) ||
           slice_is(slice_of(with_unit.text), wanted);
}

static bool has_name_in_scope(const Channel *channel, const char *wanted)
{
    const Slice name = slice_of(channel->name);
    const size_t length = strlen(wanted);
    return slice_length(name) > length && slice_ends(name, wanted) &&
           *(name.end - length - 1) == '.';
}

static bool is_bit_of(const Channel *channel, const char *wanted)
{
    return slice_find(slice_of(channel->name), label_format("%s[", wanted).text) != NULL;
}

static bool has_edges(const Channel *channel, UNUSED const char *wanted)
{
    return channel->kind == CHANNEL_DIGITAL && channel_edge_count(channel) > 0 &&
           !channel->is_other_name;
}

static bool has_two_levels(const Channel *channel, UNUSED const char *wanted)
{
    return channel->kind == CHANNEL_ANALOG &&
           levels_find(&channel->wave, wave_summarise(&channel->wave).range).two_level;
}

static bool is_any(const Channel *channel, UNUSED const char *wanted)
{
    return !channel->is_other_name;
}

static bool same_signal(const Channel *a, const Channel *b)
{
    return a->kind == CHANNEL_DIGITAL && b->kind == CHANNEL_DIGITAL &&
           a->trace.edges.items == b->trace.edges.items &&
           a->trace.starts_high == b->trace.starts_high;
}

/* Gives the first channel that passes, and says whether a different signal passes too. */
static const Channel *first_passing(const Capture *capture, Test *test, const char *wanted,
                                    bool *several)
{
    const Channel *first = NULL;
    *several = false;
    for (size_t i = 0; i < capture->channels.count && !*several; i++) {
        const Channel *channel = &capture->channels.items[i];
        if (!test(channel, wanted))
            continue;
        *several = first && !same_signal(first, channel);
        first = first ? first : channel;
    }
    return first;
}

/* Ends the error with the names of the channels that pass. */
static bool list(const Capture *capture, Test *test, const char *wanted, Error *error)
{
    size_t listed = 0;
    size_t left_out = 0;
    for (size_t i = 0; i < capture->channels.count; i++) {
        const Channel *channel = &capture->channels.items[i];
        if (!test(channel, wanted))
            continue;
        if (listed < 16 && strlen(error->message) < 500)
            error_append(error, "%s%.100s", listed++ ? ", " : "", channel->name);
        else
            left_out++;
    }
    if (left_out > 0)
        error_append(error, " and %zu more", left_out);
    return false;
}

static bool fail_to_find(const Capture *capture, const char *wanted, Error *error)
{
    bool several;
    if (first_passing(capture, is_bit_of, wanted, &several)) {
        error_set(error, "\"%s\" is a vector; pick one of its bits: ", wanted);
        return list(capture, is_bit_of, wanted, error);
    }
    Spelling spelling = {.typed = wanted};
    for (size_t i = 0; i < fewer(capture->channels.count, 10000); i++) {
        const char *name = capture->channels.items[i].name;
        const char *dot = strrchr(name, '.');
        spelling_consider(&spelling, dot ? dot + 1 : name);
    }
    error_set(error, "no channel is called \"%s\"", wanted);
    error_append(error, spelling_suggest(&spelling, error) ? " It has " : "; it has ");
    return list(capture, is_any, wanted, error);
}

bool capture_pick(const Capture *capture, const char *wanted, const Channel **channel, Error *error)
{
    static Test *const tests[] = {has_exact_name, has_like_name, has_name_in_scope};
    for (size_t i = 0; i < COUNT_OF(tests); i++) {
        bool several;
        *channel = first_passing(capture, tests[i], wanted, &several);
        if (several) {
            error_set(error,
                      "\"%s\" fits several channels; give a full name or a position: ", wanted);
            return list(capture, tests[i], wanted, error);
        }
        if (*channel)
            return true;
    }
    double position;
    if (!number_parse(slice_of(wanted), '.', &position) || position != floor(position) ||
        position < 1 || position > (double)capture->channels.count)
        return fail_to_find(capture, wanted, error);
    *channel = &capture->channels.items[(size_t)position - 1];
    return true;
}

bool capture_pick_changing(const Capture *capture, const Channel **channel, Error *error)
{
    static Test *const tests[] = {has_edges, has_two_levels, is_any};
    bool several = false;
    Test *test = NULL;
    *channel = NULL;
    for (size_t i = 0; i < COUNT_OF(tests) && !*channel; i++) {
        test = tests[i];
        *channel = first_passing(capture, test, NULL, &several);
    }
    if (*channel && !several)
        return true;
    error_set(error, "%s; choose with --signal or source.signal from ",
              test == is_any ? "it holds several signals" : "several signals change");
    return list(capture, test, NULL, error);
}
