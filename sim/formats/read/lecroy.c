/* LeCroy's .trc: a descriptor of fixed layout, some optional blocks, and the samples. */
#include "formats/read/binary.h"

/* Offsets in the descriptor, from the template LECROY_2_3. */
enum {
    TEMPLATE = 16,
    SAMPLE_SIZE = 32,
    BYTE_ORDER_FLAG = 34,
    DESCRIPTOR_LENGTH = 36, /* and then the lengths of five optional blocks */
    TRIGGER_TIMES_LENGTH = 48,
    SAMPLES_LENGTH = 60,
    SAMPLE_COUNT = 116,
    SEGMENT_COUNT = 144,
    GAIN = 156,
    OFFSET = 160,
    INTERVAL = 176,
    FIRST_TIME = 180,
    VALUE_UNIT = 196,
    TIME_UNIT = 244,
    SOURCE = 344,
    DESCRIPTOR_SIZE = 346,
};
enum { UNIT_SIZE = 48, LONGEST_PREFIX = 64 };

/* A file has "#9" and a length before it; a reply over the network, a command as well. */
static const char *find_descriptor(Slice bytes)
{
    return slice_find((Slice){bytes.at, bytes.at + fewer(slice_length(bytes), LONGEST_PREFIX)},
                      "WAVEDESC");
}

static bool recognise(Slice head)
{
    return find_descriptor(head) &&
           memchr(head.at, '\0', fewer(slice_length(head), LONGEST_PREFIX));
}

static double field(const char *descriptor, size_t offset, NumberType type)
{
    return binary_number(descriptor + offset, type, descriptor[BYTE_ORDER_FLAG] == 0);
}

/* Where the block begins whose length is at `offset`. */
static double block_start(const char *descriptor, size_t offset)
{
    double start = 0;
    for (size_t at = DESCRIPTOR_LENGTH; at < offset; at += 4)
        start += field(descriptor, at, UINT32);
    return start;
}

static bool read_trc(Slice bytes, const ReadOptions *options, UNUSED const Progress *progress,
                     Capture *capture, Error *error)
{
    const char *descriptor = find_descriptor(bytes);
    capture->format = "LeCroy .trc";
    if (!descriptor || bytes.end - descriptor < DESCRIPTOR_SIZE)
        return FAIL(error, CUT_SHORT);
    if (!slice_starts((Slice){descriptor + TEMPLATE, bytes.end}, "LECROY_2_3"))
        return FAIL(error, "this LeCroy waveform has a template other than LECROY_2_3; on the "
                           "scope, save it as Excel or ASCII");
    if (!slice_is(slice_of(binary_text(descriptor + TIME_UNIT, UNIT_SIZE).text), "S"))
        return FAIL(
            error,
            "this is a spectrum or a histogram, not a waveform; save the signal against time");

    const NumberType type = field(descriptor, SAMPLE_SIZE, UINT16) == 0 ? INT8 : INT16;
    const double start = block_start(descriptor, SAMPLES_LENGTH);
    const double length = field(descriptor, SAMPLE_COUNT, UINT32) * (double)binary_size(type);
    const size_t segments = (size_t)greater(field(descriptor, SEGMENT_COUNT, UINT32), 1);
    const size_t count = (size_t)field(descriptor, SAMPLE_COUNT, UINT32) / segments;
    size_t run;
    if (start < DESCRIPTOR_SIZE || length > field(descriptor, SAMPLES_LENGTH, UINT32) ||
        start + length > (double)(bytes.end - descriptor))
        return FAIL(error, CUT_SHORT);
    if (!reader_choose_run(options, segments, capture, &run, error))
        return false;

    /* Each segment has two float64: the time of its trigger, and that of its first sample. */
    Wave axis = {.start = field(descriptor, FIRST_TIME, FLOAT64),
                 .step = field(descriptor, INTERVAL, FLOAT32)};
    if (field(descriptor, TRIGGER_TIMES_LENGTH, UINT32) >= 16.0 * (double)segments)
        axis.start =
            field(descriptor, (size_t)block_start(descriptor, TRIGGER_TIMES_LENGTH) + 16 * run + 8,
                  FLOAT64);

    const Samples samples = {descriptor + (size_t)start + run * count * binary_size(type),
                             count,
                             0,
                             type,
                             descriptor[BYTE_ORDER_FLAG] == 0,
                             field(descriptor, GAIN, FLOAT32),
                             -field(descriptor, OFFSET, FLOAT32)};
    return binary_add_channel(label_format("C%.0f", field(descriptor, SOURCE, UINT16) + 1).text,
                              binary_text(descriptor + VALUE_UNIT, UNIT_SIZE).text, axis, samples,
                              capture, error);
}

const Reader lecroy_reader = {recognise, .read_bytes = read_trc};
