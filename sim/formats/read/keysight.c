/* Keysight's .bin, which Rigol writes too: waveforms, each a header and its buffers of samples. */
#include "formats/read/binary.h"

/* Offsets in a waveform's header, and in a buffer's. Both begin with their own size. */
enum {
    BUFFER_COUNT = 8,
    POINTS = 12,
    INCREMENT = 32,
    ORIGIN = 40,
    X_UNIT = 48,
    Y_UNIT = 52,
    LABEL = 112,
    LABEL_SIZE = 16,
    SEGMENT = 136,
    WAVEFORM_SIZE = 140
};
enum { BUFFER_TYPE = 4, POINT_SIZE = 6, BYTE_COUNT = 8 };
enum { BUFFER_MAXIMA = 2, BUFFER_MINIMA = 3, BUFFER_LOGIC = 5 };
enum { UNIT_CODE_SECONDS = 2 };

#define MISFIT                                                                                  \
    "its sizes do not add up, so it is cut short or of a kind that is not read; on the scope, " \
    "save the waveform as CSV"

typedef struct {
    Slice rest;
    NumberType size_type;        /* version 03 has 64-bit sizes */
    size_t wanted_run, last_run; /* from 0 */
    Capture *capture;
} Parser;

static bool recognise(Slice head)
{
    return (slice_skip(&head, "AG") || slice_skip(&head, "RG")) && slice_length(head) >= 10 &&
           is_digit(head.at[0]) && is_digit(head.at[1]) && memchr(head.at, '\0', 10);
}

static size_t whole(const char *at, NumberType type)
{
    return (size_t)lesser(binary_number(at, type, false), (double)INT64_MAX);
}

/* Steps over a header. Returns NULL unless it is all there, and has `least` bytes. */
static const char *take_header(Slice *rest, size_t least)
{
    const char *header = rest->at;
    if (slice_length(*rest) < least || whole(header, UINT32) < least ||
        whole(header, UINT32) > slice_length(*rest))
        return NULL;
    rest->at += whole(header, UINT32);
    return header;
}

static bool add_buffer(const char *waveform, const char *buffer, Samples samples, Capture *capture,
                       Error *error)
{
    static const char *const units[] = {"V", "V", "s", "", "A", "dB", "Hz"};
    const size_t unit = whole(waveform + Y_UNIT, UINT32);
    const size_t type = whole(buffer + BUFFER_TYPE, UINT16);
    Label name = binary_text(waveform + LABEL, LABEL_SIZE);
    if (!name.text[0])
        name = label_format("CH%zu", capture->channels.count + 1);
    if (type == BUFFER_MAXIMA || type == BUFFER_MINIMA)
        name = label_format("%.16s %s", name.text, type == BUFFER_MAXIMA ? "max" : "min");

    const size_t x_unit = whole(waveform + X_UNIT, UINT32);
    if (x_unit != 0 && x_unit != UNIT_CODE_SECONDS) {
        warnings_add(&capture->warnings, "%s is a spectrum, and is left out", name.text);
        return true;
    }
    /* Rigol writes the time from the first sample to the trigger with either sign. */
    Wave axis = {.start = binary_number(waveform + ORIGIN, FLOAT64, false),
                 .step = binary_number(waveform + INCREMENT, FLOAT64, false)};
    if (slice_starts(slice_of(capture->format), "Rigol"))
        axis.start = -fabs(axis.start);
    const bool has_unit = type < BUFFER_LOGIC && unit < COUNT_OF(units);
    return binary_add_channel(name.text, has_unit ? units[unit] : "", axis, samples, capture,
                              error);
}

static bool read_waveform(Parser *parser, Error *error)
{
    const char *waveform = take_header(&parser->rest, WAVEFORM_SIZE);
    if (!waveform)
        return FAIL(error, MISFIT);
    /* Segmented memory gives each waveform its segment's number, from 1. Otherwise it is 0. */
    const size_t segment = whole(waveform + SEGMENT, UINT32);
    const size_t run = segment > 0 ? segment - 1 : 0;
    if (run > parser->last_run)
        parser->last_run = run;

    for (size_t i = 0; i < whole(waveform + BUFFER_COUNT, UINT32); i++) {
        const char *buffer =
            take_header(&parser->rest, BYTE_COUNT + binary_size(parser->size_type));
        if (!buffer)
            return FAIL(error, MISFIT);
        const size_t length = whole(buffer + BYTE_COUNT, parser->size_type);
        const size_t point_size = whole(buffer + POINT_SIZE, UINT16);
        const Samples samples = {parser->rest.at, whole(waveform + POINTS, UINT32),
                                 .type = point_size == 1 ? UINT8 : FLOAT32, .gain = 1};
        if (length > slice_length(parser->rest) || point_size != binary_size(samples.type) ||
            samples.count * point_size != length)
            return FAIL(error, MISFIT);
        parser->rest.at += length;
        if (run == parser->wanted_run &&
            !add_buffer(waveform, buffer, samples, parser->capture, error))
            return false;
    }
    return true;
}

static bool read_bin(Slice bytes, const ReadOptions *options, UNUSED const Progress *progress,
                     Capture *capture, Error *error)
{
    capture->format = slice_starts(bytes, "RG") ? "Rigol .bin" : "Keysight .bin";
    Parser parser = {bytes,
                     slice_starts(bytes, "RG03") || slice_starts(bytes, "AG03") ? UINT64 : UINT32,
                     options->run > 0 ? options->run - 1 : 0, .capture = capture};
    /* The mark and version, the file's size (which some scopes get wrong), and the count. */
    const size_t count_at = 4 + binary_size(parser.size_type);
    if (slice_length(bytes) < count_at + 4)
        return FAIL(error, MISFIT);
    parser.rest.at += count_at + 4;

    for (size_t i = 0; i < whole(bytes.at + count_at, UINT32); i++)
        if (!read_waveform(&parser, error))
            return false;
    size_t run;
    return (slice_is_empty(parser.rest) || FAIL(error, MISFIT)) &&
           reader_choose_run(options, parser.last_run + 1, capture, &run, error) &&
           (capture->channels.count > 0 ||
            FAIL(error, "it holds no waveform against time; save a channel"));
}

const Reader keysight_reader = {recognise, .read_bytes = read_bin};
