/* Tektronix's .isf: settings as "KEY value;", then ":CURVE #", a length, and the samples. Several
 * of those may follow one another. */
#include "base/number.h"
#include "formats/read/binary.h"

enum { LONGEST_PREAMBLE = 4096 };

static bool recognise(Slice head)
{
    return slice_starts(head, ":WFMP") || slice_starts(head, ":WFMO");
}

/* A key may be cut to any length from `least` on, as every SCPI word may. Blank if it is absent. */
static Slice setting(Slice preamble, const char *key, size_t least)
{
    while (!slice_is_empty(preamble)) {
        Slice value = slice_cut(&preamble, ';');
        Slice word = slice_word(&value);
        for (const char *at = word.at; at < word.end; at++)
            if (*at == ':')
                word.at = at + 1;
        if (slice_length(word) < least ||
            !slice_starts(slice_of(key), label_format("%.*s", SLICE_ARGS(word)).text))
            continue;
        value = slice_trim(value);
        return slice_skip(&value, "\"") ? slice_cut(&value, '"') : value;
    }
    return preamble;
}

static double number(Slice preamble, const char *key, size_t least, double otherwise)
{
    double value;
    return number_parse(setting(preamble, key, least), '.', &value) ? value : otherwise;
}

/* Takes an IEEE 488.2 block: a digit, that many digits of length, and the bytes. */
static bool take_block(Slice *rest, Slice *block)
{
    const size_t digits =
        !slice_is_empty(*rest) && is_digit(*rest->at) ? (size_t)(*rest->at++ - '0') : 0;
    double length;
    if (digits == 0 || digits > slice_length(*rest) ||
        !number_parse((Slice){rest->at, rest->at + digits}, '.', &length) || length < 0 ||
        length > (double)(slice_length(*rest) - digits))
        return false;
    *block = (Slice){rest->at + digits, rest->at + digits + (size_t)length};
    rest->at = block->end;
    return true;
}

static bool add_curve(Slice preamble, Slice block, Capture *capture, Error *error)
{
    const double size = number(preamble, "BYT_NR", 5, 0);
    const Slice format = setting(preamble, "BN_FMT", 4);
    const Slice x_unit = setting(preamble, "XUNIT", 3);
    const double gain = number(preamble, "YMULT", 3, 0);
    const double step = number(preamble, "XINCR", 3, 0);
    if (!slice_is_empty(x_unit) && !slice_is(x_unit, "s"))
        return FAIL(error, "this is a spectrum, not a waveform; save the signal against time");
    if (gain == 0 || !(size == 1 || size == 2 || size == 4))
        return FAIL(error, "its settings give no scale or sample size; on the scope, save it as a "
                           "spreadsheet file (.csv)");

    static const NumberType types[][2] = {
        [1] = {INT8, UINT8}, [2] = {INT16, UINT16}, [4] = {INT32, UINT32}};
    Samples samples = {block.at,
                       slice_length(block) / (size_t)size,
                       0,
                       types[(size_t)size][slice_is(format, "RP")],
                       !slice_is(setting(preamble, "BYT_OR", 5), "LSB"),
                       gain,
                       number(preamble, "YZERO", 3, 0) - gain * number(preamble, "YOFF", 3, 0)};
    if (slice_is(format, "FP") && size == 4)
        samples.type = FLOAT32;
    Wave axis = {.start = number(preamble, "XZERO", 3, 0) - step * number(preamble, "PT_OFF", 4, 0),
                 .step = step};
    Slice description = setting(preamble, "WFID", 3);
    const Slice name = slice_cut(&description, ',');
    const Label base = slice_is_empty(name) ? label_format("CH%zu", capture->channels.count + 1)
                                            : label_format("%.*s", SLICE_ARGS(name));
    const Slice y_unit = setting(preamble, "YUNIT", 3);
    const Label unit = slice_is_empty(y_unit) || slice_is(y_unit, "Volts")
                           ? (Label){"V"}
                           : label_format("%.*s", SLICE_ARGS(y_unit));
    if (!slice_is(setting(preamble, "PT_FMT", 4), "ENV"))
        return binary_add_channel(base.text, unit.text, axis, samples, capture, error);

    /* Peak detection gives a minimum and a maximum in turn. */
    samples.count /= 2;
    samples.stride = 2 * (size_t)size;
    axis.step *= 2;
    if (!binary_add_channel(label_format("%.80s min", base.text).text, unit.text, axis, samples,
                            capture, error))
        return false;
    samples.at += (size_t)size;
    return binary_add_channel(label_format("%.80s max", base.text).text, unit.text, axis, samples,
                              capture, error);
}

static bool read_isf(Slice rest, UNUSED const ReadOptions *options, UNUSED const Progress *progress,
                     Capture *capture, Error *error)
{
    capture->format = "Tektronix .isf";
    do {
        const Slice head = {rest.at, rest.at + fewer(slice_length(rest), LONGEST_PREAMBLE)};
        const char *curve = slice_find(head, ":CURV");
        Slice block;
        if (!curve)
            return FAIL(error, CUT_SHORT);
        rest.at = curve;
        slice_word(&rest);
        if (!slice_skip(&rest, " #"))
            return FAIL(
                error,
                "its samples are not binary; on the scope, save it as a spreadsheet file (.csv)");
        if (!take_block(&rest, &block))
            return FAIL(error, CUT_SHORT);
        if (!add_curve((Slice){head.at, curve}, block, capture, error))
            return false;
    } while (!slice_is_empty(slice_trim(input_without_ending(rest))));
    return true;
}

const Reader isf_reader = {recognise, .read_bytes = read_isf};
