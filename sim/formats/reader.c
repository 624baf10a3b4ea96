#include "formats/reader.h"
#include "base/number.h"
#include "base/quantity.h"

const char *const read_option_keys[] = {"time", "time_unit", "rate",  "scale",
                                        "run",  "decimal",   "sheet", NULL};

static bool parse_time_unit(Slice text, double *seconds, Error *error)
{
    /* "ms" is short for "1ms"; a timer's tick might be "4us". */
    const bool counted = !slice_is_empty(text) && (is_digit(*text.at) || *text.at == '.');
    const Label quantity = label_format("%s%.*s", counted ? "" : "1", SLICE_ARGS(text));
    return (quantity_parse(slice_of(quantity.text), UNIT_SECOND, seconds, error) &&
            *seconds >= 1e-18 && *seconds <= 1e12) ||
           FAIL(error,
                "cannot read \"%.*s\" as a unit of time; write s, ms, us or a tick such as 4us",
                SLICE_ARGS(text));
}

static bool parse_rate(Slice text, double *rate, Error *error)
{
    if (slice_ends(text, "Sa/s") || slice_ends(text, "S/s"))
        text.end -= slice_ends(text, "Sa/s") ? 4 : 3;
    return quantity_parse(text, UNIT_HERTZ, rate, error) &&
           ((*rate >= 1e-12 && *rate <= 1e18) ||
            FAIL(error, "a sample rate must be above 0, such as 1MHz"));
}

static bool parse_scale(Slice text, double *scale, Error *error)
{
    const bool divided = memchr(text.at, '/', slice_length(text));
    double divisor = 1;
    if (!quantity_parse(slice_cut(&text, '/'), UNIT_VOLT, scale, error) ||
        (divided && !quantity_parse(text, UNIT_NONE, &divisor, error)))
        return false;
    *scale /= divisor;
    return (fabs(*scale) >= 1e-18 && fabs(*scale) <= 1e18) ||
           FAIL(error, "write the volts for each unit, such as 1mV or 5/1023");
}

static bool parse_run(Slice text, size_t *run, Error *error)
{
    double number;
    if (!number_parse(text, '.', &number) || number < 1 || number > 1e9 || number != floor(number))
        return FAIL(error, "runs are counted 1, 2, 3; there is no run \"%.*s\"", SLICE_ARGS(text));
    *run = (size_t)number;
    return true;
}

static bool parse_mark(Slice text, char *mark, Error *error)
{
    const bool comma = slice_is(text, "comma") || slice_is(text, ",");
    *mark = comma ? ',' : '.';
    return comma || slice_is(text, "point") || slice_is(text, "dot") || slice_is(text, ".") ||
           FAIL(error, "the decimal mark is \"point\" or \"comma\", not \"%.*s\"",
                SLICE_ARGS(text));
}

bool read_options_set(ReadOptions *options, const char *key, const char *text, Error *error)
{
    const Slice name = slice_of(key);
    const Slice value = slice_trim(slice_of(text));
    if (slice_equals(name, "time_unit"))
        return parse_time_unit(value, &options->time_unit, error);
    if (slice_equals(name, "rate"))
        return parse_rate(value, &options->rate, error);
    if (slice_equals(name, "scale"))
        return parse_scale(value, &options->scale, error);
    if (slice_equals(name, "run"))
        return parse_run(value, &options->run, error);
    if (slice_equals(name, "decimal"))
        return parse_mark(value, &options->mark, error);
    *(slice_equals(name, "sheet") ? &options->sheet : &options->time) = text;
    return true;
}

void read_options_overlay(ReadOptions *options, const ReadOptions *over)
{
    *options = (ReadOptions){
        .time = over->time ? over->time : options->time,
        .sheet = over->sheet ? over->sheet : options->sheet,
        .time_unit = over->time_unit > 0 ? over->time_unit : options->time_unit,
        .rate = over->rate > 0 ? over->rate : options->rate,
        .scale = over->scale != 0 ? over->scale : options->scale,
        .run = over->run > 0 ? over->run : options->run,
        .mark = (char)(over->mark ? over->mark : options->mark),
    };
}

bool reader_choose_run(const ReadOptions *options, size_t count, Capture *capture, size_t *run,
                       Error *error)
{
    capture->run_count = count;
    *run = options->run > 0 ? options->run - 1 : 0;
    if (count > 1 && options->run == 0)
        warnings_add(
            &capture->warnings,
            "time starts afresh, making %zu runs; this is the first, and --run picks another",
            count);
    return *run < count || FAIL(error, "it holds %zu run%s, so there is no --run %zu", count,
                                plural(count), options->run);
}
