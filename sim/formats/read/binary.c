#include "formats/read/binary.h"

/* No instrument comes near these, so a value beyond them shows that a header is damaged. */
#define STEP_RANGE ((Range){1e-18, 1e12})
#define LARGEST_VALUE 1e30

size_t binary_size(NumberType type)
{
    static const size_t sizes[] = {
        [INT8] = 1,   [UINT8] = 1,  [INT16] = 2,   [UINT16] = 2, [INT32] = 4,
        [UINT32] = 4, [UINT64] = 8, [FLOAT32] = 4, [FLOAT64] = 8};
    return sizes[type];
}

double binary_number(const char *at, NumberType type, bool big_endian)
{
    const size_t size = binary_size(type);
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | (unsigned char)at[big_endian ? i : size - 1 - i];

    if (type == FLOAT32)
        return (union {
                   uint32_t bits;
                   float value;
               }){(uint32_t)bits}
            .value;
    if (type == FLOAT64)
        return (union {
                   uint64_t bits;
                   double value;
               }){bits}
            .value;
    const bool is_signed = type == INT8 || type == INT16 || type == INT32;
    const uint64_t sign = is_signed ? (UINT64_C(1) << 8 * size) / 2 : 0;
    return (double)(bits & ~sign) - (double)(bits & sign);
}

Label binary_text(const char *at, size_t size)
{
    const char *end = memchr(at, '\0', size);
    return label_format("%.*s", SLICE_ARGS(slice_trim((Slice){at, end ? end : at + size})));
}

bool binary_values(Samples samples, Capture *capture, double **values, Error *error)
{
    const size_t stride = samples.stride > 0 ? samples.stride : binary_size(samples.type);
    Numbers numbers = {0};
    if (!ARRAY_RESERVE(&numbers, samples.count + 1) || !numbers.items)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < samples.count; i++) {
        const double value = samples.gain * binary_number(samples.at + i * stride, samples.type,
                                                          samples.big_endian) +
                             samples.offset;
        numbers.items[i] = fabs(value) < LARGEST_VALUE ? value : NAN;
    }
    *values = numbers.items;
    return capture_keep(capture, &numbers, error);
}

bool binary_add_channel(const char *name, const char *unit, Wave axis, Samples samples,
                        Capture *capture, Error *error)
{
    if (samples.count == 0)
        return FAIL(error, "it holds no samples; capture again");
    if (!axis.times && !(axis.step >= STEP_RANGE.min && axis.step <= STEP_RANGE.max &&
                         fabs(axis.start) <= STEP_RANGE.max))
        return FAIL(error, "its header gives impossible times, so " CUT_SHORT);
    double *values;
    if (!binary_values(samples, capture, &values, error))
        return false;

    Channel channel = {slice_decode(slice_of(name)), CHANNEL_ANALOG, .wave = axis};
    channel.wave.count = samples.count;
    channel.wave.values = values;
    snprintf(channel.unit, sizeof channel.unit, "%.15s", unit);
    text_make_printable(channel.unit);
    return capture_add(capture, channel, error);
}
