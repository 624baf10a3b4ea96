/* Value change dumps. Each bit of a vector becomes a channel, and a real becomes an analog one. */
#include "formats/read/vcd_header.h"

#include "formats/logic.h"
#include "formats/reader.h"

/* What one code stands for. */
typedef struct {
    const VcdVariable *variable; /* the first to use the code */
    Recorder *bits;              /* in the order in which a value lists them */
    Numbers times, values;       /* of a real */
} Signal;

typedef struct {
    Vcd vcd;
    Signal *signals; /* sorted by code */
    size_t signal_count;
    double now;
    ARRAY(char) value; /* kept while its code, which may be on the next line, is read */
} Dump;

static int by_code(const void *a, const void *b)
{
    const VcdVariable *first = ((const Signal *)a)->variable;
    const VcdVariable *second = ((const Signal *)b)->variable;
    const int order = strcmp(first->code, second->code);
    return order ? order : (first > second) - (first < second);
}

static void gather_signals(Dump *dump)
{
    const size_t count = dump->vcd.variables.count;
    Signal *signals = dump->signals = memory_allocate(count, sizeof *signals);
    for (size_t i = 0; i < count; i++)
        signals[i].variable = &dump->vcd.variables.items[i];
    qsort(signals, count, sizeof *signals, by_code);

    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept > 0 && strcmp(signals[kept - 1].variable->code, signals[i].variable->code) == 0)
            continue;
        signals[kept] = signals[i];
        signals[kept++].bits = memory_allocate(signals[i].variable->width, sizeof(Recorder));
    }
    dump->signal_count = kept;
}

static int against_code(const void *key, const void *signal)
{
    const Slice *wanted = key;
    const char *code = ((const Signal *)signal)->variable->code;
    const size_t length = strlen(code);
    const int order = memcmp(wanted->at, code, fewer(slice_length(*wanted), length));
    return order ? order : (slice_length(*wanted) > length) - (slice_length(*wanted) < length);
}

static Signal *find_signal(const Dump *dump, Slice code)
{
    return bsearch(&code, dump->signals, dump->signal_count, sizeof(Signal), against_code);
}

static bool parse_logic(char letter, Logic *level)
{
    /* L and H are VHDL's weak levels, and U, W and - its other unknowns. */
    if (letter == '0' || letter == 'L' || letter == 'l')
        *level = LOGIC_LOW;
    else if (letter == '1' || letter == 'H' || letter == 'h')
        *level = LOGIC_HIGH;
    else
        *level = LOGIC_UNKNOWN;
    return *level != LOGIC_UNKNOWN || (letter && strchr("xXzZuUwW-", letter));
}

static bool change_bits(Dump *dump, Signal *signal, Slice value, Error *error)
{
    const size_t width = signal->variable->width;
    const size_t given = slice_length(value);
    for (size_t i = 0; i < width; i++) {
        /* A short value is padded on the left: with its own first letter if unknown, else with 0.
         */
        const bool padding = width - i > given;
        Logic level;
        if (given == 0 || !parse_logic(*(padding ? value.at : value.end - (width - i)), &level))
            return FAIL(error, "\"%.*s\" is not a value made of 0, 1, x and z", SLICE_ARGS(value));
        if (padding && level == LOGIC_HIGH)
            level = LOGIC_LOW;
        if (!recorder_note(&signal->bits[i], dump->now, level))
            return FAIL_MEMORY(error);
    }
    return true;
}

static bool change_real(Dump *dump, Signal *signal, Slice text, Error *error)
{
    double value;
    if (!number_parse(text, '.', &value))
        value = NAN; /* simulators write NaN for a real that is not driven */
    if (signal->times.count > 0 && signal->times.items[signal->times.count - 1] == dump->now) {
        signal->values.items[signal->values.count - 1] = value;
        return true;
    }
    return (ARRAY_PUSH(&signal->values, value) && ARRAY_PUSH(&signal->times, dump->now)) ||
           FAIL_MEMORY(error);
}

/* A change is "1!" or, with a space before the code, "b1010 !", "r3.5 !" or "stext !". */
static bool read_change(Dump *dump, Slice word, Error *error)
{
    const bool bits = slice_starts(word, "b");
    const bool real = slice_starts(word, "r");
    const bool spaced = bits || real || slice_starts(word, "s");
    Logic level;
    if (!spaced && !parse_logic(*word.at, &level))
        return FAIL(error, "\"%.*s\" is neither a time nor a value change", SLICE_ARGS(word));

    const Slice given = spaced ? (Slice){word.at + 1, word.end} : (Slice){word.at, word.at + 1};
    if (!ARRAY_RESERVE(&dump->value, slice_length(given) + 1))
        return FAIL_MEMORY(error);
    memcpy(dump->value.items, given.at, slice_length(given));
    const Slice value = {dump->value.items, dump->value.items + slice_length(given)};

    Slice code = {given.end, word.end};
    if (slice_is_empty(code) && !vcd_word(&dump->vcd, &code))
        return FAIL(error, "the file ends in the middle of a change; delete its last line");
    Signal *signal = find_signal(dump, code);
    if (!signal)
        return FAIL(error, "no $var declares the code \"%.*s\"; export the trace again",
                    SLICE_ARGS(code));
    if (real)
        return !signal->variable->real || change_real(dump, signal, value, error);
    return (spaced && !bits) || change_bits(dump, signal, value, error);
}

static bool read_time(Dump *dump, Slice word, Error *error)
{
    Slice digits = {word.at + 1, word.end};
    Decimal ticks;
    if (!decimal_scan(&digits, '.', &ticks) || !slice_is_empty(digits))
        return FAIL(error, "\"%.*s\" is not a time such as #100", SLICE_ARGS(word));
    ticks.exponent += dump->vcd.tick.exponent;
    const double time = decimal_value(ticks) * (double)dump->vcd.tick.digits;
    if (!(time >= dump->now && time < 1e15))
        return FAIL(error, "the time %.*s %s; export the trace again", SLICE_ARGS(word),
                    time < dump->now ? "is earlier than the one before it" : "is out of range");
    dump->now = time;
    return true;
}

static bool read_changes(Dump *dump, Error *error)
{
    bool fine = true;
    for (Slice word; fine && vcd_word(&dump->vcd, &word);) {
        if (*word.at == '#')
            fine = read_time(dump, word, error);
        else if (*word.at != '$')
            fine = read_change(dump, word, error);
        else if (!slice_starts(word, "$dump") && !slice_equals(word, "$end"))
            fine = vcd_skip_section(&dump->vcd, error);
    }
    return fine;
}

static bool add_channels(const Dump *dump, const VcdVariable *variable, Capture *capture,
                         Error *error)
{
    const Signal *signal = find_signal(dump, slice_of(variable->code));
    if (signal->values.count > 0) {
        const Channel channel = {
            .name = text_copy(variable->name),
            .wave = {signal->values.count, signal->values.items, signal->times.items, .held = true,
                     .held_until = dump->now},
            .is_other_name = signal->variable != variable,
        };
        return capture_add(capture, channel, error);
    }
    const long stride = variable->left > variable->right ? -1 : 1;
    for (size_t i = 0; i < fewer(variable->width, signal->variable->width); i++) {
        Channel channel = recorder_channel(&signal->bits[i], dump->now);
        channel.is_other_name = signal->variable != variable;
        channel.name = variable->indexed ? text_format("%s[%ld]", variable->name,
                                                       variable->left + stride * (long)i)
                                         : text_copy(variable->name);
        if (!capture_add(capture, channel, error))
            return false;
    }
    return true;
}

/* Hands the arrays to the capture, which frees them even if the reading has failed. */
static bool release(Dump *dump, Capture *capture, Error *error)
{
    bool fine = true;
    for (size_t i = 0; i < dump->signal_count; i++) {
        Signal *signal = &dump->signals[i];
        for (size_t bit = 0; bit < signal->variable->width; bit++)
            fine &= capture_keep(capture, &signal->bits[bit].trace.edges, error);
        fine &= capture_keep(capture, &signal->times, error);
        fine &= capture_keep(capture, &signal->values, error);
        free(signal->bits);
    }
    for (size_t i = 0; i < dump->vcd.variables.count; i++) {
        free(dump->vcd.variables.items[i].name);
        free(dump->vcd.variables.items[i].code);
    }
    free(dump->vcd.variables.items);
    free(dump->signals);
    free(dump->value.items);
    return fine;
}

static bool read_vcd(Input *input, UNUSED const ReadOptions *options, Capture *capture,
                     Error *error)
{
    Dump dump = {.vcd = {.input = input}};
    capture->format = "VCD";
    bool fine = vcd_read_header(&dump.vcd, &capture->warnings, error);
    if (fine) {
        gather_signals(&dump);
        fine = read_changes(&dump, error);
    }
    for (size_t i = 0; fine && i < dump.vcd.variables.count; i++)
        fine = add_channels(&dump, &dump.vcd.variables.items[i], capture, error);
    if (fine && capture->channels.count == 0)
        fine = FAIL(error, "it declares no signals; dump at least one");
    fine &= release(&dump, capture, error);
    return fine || FAIL_AT(error, "%s:%zu", input->name, input->line);
}

static bool recognise(Slice head)
{
    static const char *const keywords[] = {"$date",  "$version", "$timescale",     "$comment",
                                           "$scope", "$var",     "$enddefinitions"};
    head = slice_trim(head);
    if (slice_starts(head, "META "))
        slice_cut(&head, '\n');
    const Slice first = slice_word(&head);
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (slice_equals(first, keywords[i]))
            return true;
    return false;
}

const Reader vcd_reader = {.recognise = recognise, .read_text = read_vcd};
