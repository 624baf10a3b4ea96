/* SPICE's .raw, from LTspice, ngspice or Xyce: one or more plots, each a header and its points. */
#include "base/number.h"
#include "formats/read/binary.h"

enum { VARIABLE_LIMIT = 10000 };

typedef struct {
    Label name;
    const char *unit;
} Variable;

typedef struct {
    ARRAY(Variable) variables; /* the first is the time */
    size_t points;
    double offset; /* seconds, which LTspice takes off the stored times */
    bool is_complex, is_binary, is_ltspice;
    bool has_doubles; /* LTspice otherwise stores all but the time as float32 */
    bool by_variable; /* LTspice's "fastaccess" */
    const char *data;
    Numbers parsed; /* the points, if they were text */
} SpicePlot;

/* LTspice writes the header in UTF-16. */
typedef struct {
    Slice rest;
    size_t width; /* of a character */
} Text;

static bool recognise(Slice head)
{
    slice_skip(&head, "\xff\xfe");
    const bool wide = slice_length(head) > 12 && memcmp(head.at, "T\0i\0t\0l\0e\0:", 12) == 0;
    head.end = head.at + fewer(slice_length(head), 4096);
    return wide || (slice_starts(head, "Title:") && slice_find(head, "\nPlotname:"));
}

/* Takes the text up to `end`; or with a space, the next word. What is not ASCII becomes '?'. */
static Label take(Text *text, char end)
{
    Label label = {""};
    for (size_t length = 0; slice_length(text->rest) >= text->width;) {
        const char *at = text->rest.at;
        const char c = (char)((at[0] & 0x80) || (text->width == 2 && at[1]) ? '?' : at[0]);
        text->rest.at += text->width;
        if (end == ' ' && is_space(c) && length == 0)
            continue;
        if (c == end || (end == ' ' && is_space(c)))
            break;
        if (length + 1 < sizeof label.text)
            label.text[length++] = c;
    }
    return label;
}

static void add_variable(SpicePlot *plot, Slice line)
{
    slice_word(&line);
    const Slice name = slice_word(&line);
    const Slice type = slice_word(&line);
    Variable variable = {label_format("%.*s", SLICE_ARGS(name)), ""};
    if (slice_is(type, "time"))
        variable.unit = "s";
    else if (slice_is(type, "voltage"))
        variable.unit = "V";
    else if (slice_ends(type, "current"))
        variable.unit = "A";
    ARRAY_APPEND(&plot->variables, variable);
}

static bool read_header(Text *text, SpicePlot *plot, Error *error)
{
    double variables = 0;
    double points = -1;
    for (bool listing = false; slice_length(text->rest) >= text->width;) {
        const Label label = take(text, '\n');
        const Slice line = slice_trim(slice_of(label.text));
        Slice value = line;
        const Slice key = slice_cut(&value, ':');
        if (slice_is(line, "Binary:") || slice_is(line, "Values:")) {
            plot->is_binary = slice_is(key, "Binary");
            plot->points = (size_t)clamp(points, 0, (double)slice_length(text->rest) + 1);
            return (points >= 0 && variables > 0 && variables == (double)plot->variables.count) ||
                   FAIL(error, CUT_SHORT);
        }
        if (listing && plot->variables.count == VARIABLE_LIMIT)
            return FAIL(error, "it has over %d signals; keep fewer, with .save", VARIABLE_LIMIT);
        if (listing) {
            add_variable(plot, line);
        } else if (slice_is(key, "Flags")) {
            plot->is_complex = slice_find(value, "complex");
            plot->has_doubles = slice_find(value, "double");
            plot->by_variable = slice_find(value, "fastaccess");
        } else if (slice_is(key, "No. Variables")) {
            number_parse(value, '.', &variables);
        } else if (slice_is(key, "No. Points")) {
            number_parse(value, '.', &points);
        } else if (slice_is(key, "Offset")) {
            number_parse(value, '.', &plot->offset);
        }
        plot->is_ltspice |= slice_is(key, "Command") && slice_find(value, "LTspice");
        listing |= slice_is(line, "Variables:");
    }
    return FAIL(error, CUT_SHORT);
}

static NumberType type_of(const SpicePlot *plot, size_t variable)
{
    return plot->is_binary && plot->is_ltspice && !plot->has_doubles && !plot->is_complex &&
                   variable > 0
               ? FLOAT32
               : FLOAT64;
}

/* The bytes of one point that come before a variable's. */
static size_t bytes_before(const SpicePlot *plot, size_t variable)
{
    return variable == 0
               ? 0
               : binary_size(FLOAT64) + (variable - 1) * binary_size(type_of(plot, variable));
}

static bool read_points(Text *text, SpicePlot *plot, Error *error)
{
    if (plot->is_binary) {
        const size_t length =
            plot->points * bytes_before(plot, plot->variables.count) * (plot->is_complex ? 2 : 1);
        plot->data = text->rest.at;
        if (length > slice_length(text->rest))
            return FAIL(error, CUT_SHORT);
        text->rest.at += length;
        return true;
    }
    for (size_t point = 0; point < plot->points; point++) {
        take(text, ' '); /* its index */
        for (size_t i = 0; i < plot->variables.count; i++) {
            const Label word = take(text, ' ');
            double value;
            if (!number_parse(slice_cut(&(Slice){word.text, word.text + strlen(word.text)}, ','),
                              '.', &value))
                return FAIL(error, "point %zu is not all numbers, so " CUT_SHORT, point);
            if (!ARRAY_PUSH(&plot->parsed, value))
                return FAIL_MEMORY(error);
        }
    }
    plot->data = (const char *)plot->parsed.items;
    return true;
}

static Samples samples_of(const SpicePlot *plot, size_t variable, size_t first, size_t count)
{
    const bool apart = plot->by_variable && plot->is_binary;
    const NumberType type = type_of(plot, variable);
    const size_t stride = apart ? binary_size(type) : bytes_before(plot, plot->variables.count);
    const char *start = plot->data + bytes_before(plot, variable) * (apart ? plot->points : 1);
    const bool host_is_big_endian = *(const char *)&(uint16_t){1} == 0;
    return (Samples){start + first * stride,
                     count,
                     stride,
                     type,
                     !plot->is_binary && host_is_big_endian,
                     .gain = 1};
}

/* LTspice uses the sign of a stored time as a flag. */
static double time_of(const SpicePlot *plot, size_t point)
{
    const Samples time = samples_of(plot, 0, point, 1);
    const double stored = binary_number(time.at, time.type, time.big_endian);
    return (plot->is_ltspice ? fabs(stored) : stored) + plot->offset;
}

static bool add_run(const SpicePlot *plot, size_t first, size_t count, Capture *capture,
                    Error *error)
{
    double *times;
    if (!binary_values(samples_of(plot, 0, first, count), capture, &times, error))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!(fabs(times[i] = time_of(plot, first + i)) <= 1e12))
            return FAIL(error, "point %zu has an impossible time, so " CUT_SHORT, first + i);
    for (size_t i = 1; i < plot->variables.count; i++)
        if (!binary_add_channel(plot->variables.items[i].name.text, plot->variables.items[i].unit,
                                (Wave){.times = times}, samples_of(plot, i, first, count), capture,
                                error))
            return false;
    return true;
}

/* A stepped simulation begins another run wherever its time falls back. */
static bool read_runs(const SpicePlot *plot, size_t wanted, size_t *runs, Capture *capture,
                      Error *error)
{
    for (size_t first = 0, end = 1; end <= plot->points; end++) {
        if (end < plot->points && !(time_of(plot, end) < time_of(plot, end - 1)))
            continue;
        if (++*runs == wanted && !add_run(plot, first, end - first, capture, error))
            return false;
        first = end;
    }
    return true;
}

static bool read_raw(Slice bytes, const ReadOptions *options, UNUSED const Progress *progress,
                     Capture *capture, Error *error)
{
    slice_skip(&bytes, "\xff\xfe");
    Text text = {bytes, slice_length(bytes) > 1 && bytes.at[1] == '\0' ? 2 : 1};
    size_t runs = 0;
    bool fine = true;
    capture->format = "SPICE .raw";
    while (fine && take(&(Text){text.rest, text.width}, ' ').text[0]) {
        SpicePlot plot = {0};
        fine = read_header(&text, &plot, error) && read_points(&text, &plot, error);
        if (fine && !plot.is_complex && plot.variables.count > 1 &&
            strcmp(plot.variables.items[0].unit, "s") == 0)
            fine = read_runs(&plot, options->run > 0 ? options->run : 1, &runs, capture, error);
        free(plot.variables.items);
        free(plot.parsed.items);
    }
    size_t run;
    return fine &&
           (runs > 0 ||
            FAIL(error,
                 "it holds no transient analysis, but an AC or DC one; simulate with .tran")) &&
           reader_choose_run(options, runs, capture, &run, error);
}

const Reader spice_raw_reader = {recognise, .read_bytes = read_raw};
