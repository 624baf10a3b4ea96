#include "cli/options.h"

#include <getopt.h>

#include "analysis/design.h"
#include "base/number.h"
#include "base/quantity.h"
#include "base/spelling.h"
#include "scenario/override.h"

#define COUNT_LIMIT 1e9 /* above every limit that a command has */

typedef struct Option Option;

typedef bool Parse(const Option *option, const char *text, Options *options, Error *error);

struct Option {
    const char *name;
    const char *value; /* what the help calls it; NULL if the option takes none */
    OptionGroup group;
    const char *help;
    Parse *parse;
    const char *key; /* in a scenario, for which the option is short */
    size_t offset;   /* of the member of Options that it sets */
    Unit unit;
    char letter;
};

static void *member_of(Options *options, const Option *option)
{
    return (char *)options + option->offset;
}

static bool parse_flag(const Option *option, UNUSED const char *text, Options *options,
                       UNUSED Error *error)
{
    *(bool *)member_of(options, option) = true;
    return true;
}

static bool parse_text(const Option *option, const char *text, Options *options,
                       UNUSED Error *error)
{
    *(const char **)member_of(options, option) = text;
    return true;
}

static bool parse_quantity(const Option *option, const char *text, Options *options, Error *error)
{
    return quantity_parse(slice_of(text), option->unit, member_of(options, option), error);
}

static bool parse_positive(const Option *option, const char *text, Options *options, Error *error)
{
    return parse_quantity(option, text, options, error) &&
           (*(double *)member_of(options, option) > 0 ||
            FAIL(error, "it must be above 0, such as \"%s\"", unit_example(option->unit)));
}

static bool parse_whole(const char *text, int least, size_t *whole, Error *error)
{
    double number;
    if (!number_parse(slice_of(text), '.', &number) || number < least || number != floor(number))
        return FAIL(error, "it must be a whole number, from %d up", least);
    *whole = (size_t)lesser(number, COUNT_LIMIT);
    return true;
}

static bool parse_count(const Option *option, const char *text, Options *options, Error *error)
{
    return parse_whole(text, 1, member_of(options, option), error);
}

static bool parse_index(const Option *option, const char *text, Options *options, Error *error)
{
    return parse_whole(text, 0, member_of(options, option), error);
}

static void warn_if_replacing(const Override *later, Options *options)
{
    const bool is_part =
        strcmp(later->key.text, "filter.r") == 0 || strcmp(later->key.text, "filter.c") == 0;
    const char *hint = is_part ? "; for two stages, write --set 'filter=[{\"r\": \"10k\", \"c\": "
                                 "\"1u\"}, {\"r\": \"22k\", \"c\": \"100n\"}]'"
                               : "";
    for (size_t i = 0; i < options->request.overrides.count; i++) {
        const Override *earlier = &options->request.overrides.items[i];
        if (scenario_key_covers(later->key.text, earlier->key.text) &&
            strcmp(later->value, earlier->value) != 0)
            warnings_add(&options->warnings, "%s is given twice, and %.60s replaces %.60s%s",
                         earlier->key.text, later->value, earlier->value,
                         options->warnings.count == 0 ? hint : "");
    }
}

static bool parse_override(const Option *option, const char *text, Options *options, Error *error)
{
    Override override = {.value = text};
    if (option->key) {
        override.key = label_format("%s", option->key);
    } else {
        const char *equals = strchr(text, '=');
        if (!equals)
            return FAIL(error, "\"%s\" has no value; write KEY=VALUE, as in source.duty=25%%",
                        text);
        override = (Override){label_format("%.*s", SLICE_ARGS(slice_trim((Slice){text, equals}))),
                              equals + 1};
    }
    warn_if_replacing(&override, options);
    return ARRAY_PUSH(&options->request.overrides, override) || FAIL_MEMORY(error);
}

static bool parse_word(const Option *option, const char *text, Options *options, Error *error)
{
    Words *words = member_of(options, option);
    return ARRAY_PUSH(words, text) || FAIL_MEMORY(error);
}

static bool parse_reading(const Option *option, const char *text, Options *options, Error *error)
{
    return read_options_set(&options->request.reading, option->key, text, error);
}

bool options_parse_share(const char *text, double *share, Error *error)
{
    Slice number = slice_trim(slice_of(text));
    const bool percent = slice_ends(number, "%");
    number.end -= percent;
    if (!quantity_parse(number, UNIT_NONE, share, error) || *share <= 0)
        return FAIL(error, "cannot read \"%s\" as a share; write something like 10%%", text);
    *share /= percent ? 100 : 1;
    return percent || *share < 1 || FAIL(error, "did you mean \"%s%%\"?", text);
}

static bool parse_share(const Option *option, const char *text, Options *options, Error *error)
{
    return options_parse_share(text, member_of(options, option), error);
}

static bool parse_size(UNUSED const Option *option, const char *text, Options *options,
                       Error *error)
{
    Slice rest = slice_of(text);
    double width;
    double height;
    if (!number_parse(slice_cut(&rest, strchr(text, 'X') ? 'X' : 'x'), '.', &width) ||
        !number_parse(rest, '.', &height) || width != floor(width) || height != floor(height))
        return FAIL(error, "cannot read \"%s\" as a size; write pixels, such as 1920x1080", text);
    if (width < SIZE_LEAST.width || height < SIZE_LEAST.height || width > SIZE_MOST.width ||
        height > SIZE_MOST.height)
        return FAIL(error, "%s is out of range; choose from %dx%d to %dx%d", text, SIZE_LEAST.width,
                    SIZE_LEAST.height, SIZE_MOST.width, SIZE_MOST.height);
    options->request.size = (Size){(int)width, (int)height};
    return true;
}

#define SETS(member) .offset = offsetof(Options, member)

/* clang-format off */
static const Option table[] = {
    {"set", "KEY=VALUE", GROUP_SCENARIO, "override any key, as in start=steady or filter.1.r=47k",
     .parse = parse_override},
    {"r", "OHMS", GROUP_PARTS, "each stage's resistor, such as 4k7",
     parse_override, .key = "filter.r"},
    {"c", "FARADS", GROUP_PARTS, "each stage's capacitor, such as 100nF",
     parse_override, .key = "filter.c"},
    {"load", "OHMS", GROUP_SCENARIO, "a resistance from the output to ground",
     parse_override, .key = "load"},
    {"duty", "LEVEL", GROUP_SCENARIO, "25%, 0.25, 5/32, or the mean voltage wanted, 3.27V",
     parse_override, .key = "source.duty"},
    {"frequency", "HERTZ", GROUP_SCENARIO, "the PWM frequency",
     parse_override, .key = "source.frequency"},
    {"period", "TIME", GROUP_SCENARIO, "the PWM period",
     parse_override, .key = "source.period"},
    {"t1", "TIME", GROUP_SCENARIO, "the time for which the pin is high in each period",
     parse_override, .key = "source.t1"},
    {"t2", "TIME", GROUP_SCENARIO, "the time for which it is low",
     parse_override, .key = "source.t2"},
    {"high", "VOLTS", GROUP_SCENARIO, "the pin's upper voltage; 5V unless given",
     parse_override, .key = "source.high"},
    {"low", "VOLTS", GROUP_SCENARIO, "its lower voltage; 0V unless given",
     parse_override, .key = "source.low"},
    {"duration", "TIME", GROUP_SCENARIO, "the length of the run",
     parse_override, .key = "duration"},
    {"band", "SIZE", GROUP_SCENARIO, "how near counts as settled, such as 10mV; 1% unless given",
     parse_override, .key = "band"},
    {"signal", "NAME", GROUP_SCENARIO, "which signal of a trace drives the filter",
     parse_override, .key = "source.signal"},
    {"pin", "PIN", GROUP_SCENARIO, "which pin of the firmware's Uno does, such as 9 or A0",
     parse_override, .key = "source.pin"},
    {"from", "TIME", GROUP_TIMES, "where the part that is measured, shown or exported begins",
     parse_quantity, SETS(request.times.min), UNIT_SECOND},
    {"to", "TIME", GROUP_TIMES, "where it ends",
     parse_quantity, SETS(request.times.max), UNIT_SECOND},
    {"input", "CHANNEL", GROUP_COMPARE, "the filter's input, by name or position; or none",
     parse_text, SETS(request.input)},
    {"output", "CHANNEL", GROUP_COMPARE, "the filter's output; for a file to write, see -o",
     parse_text, SETS(request.output)},
    {"tolerance", "SHARE", GROUP_TOLERANCE, "for compare, how near agrees (10%); for run, the parts', as r=1%,c=10%", parse_text, SETS(tolerance)},
    {"view", NULL, GROUP_COMPARE, "open the window, where R and C move the model",
     parse_flag, SETS(view)},
    {"ripple", "SIZE", GROUP_DESIGN, "the most allowed: 10mV, 1% of the mean, or 8bits",
     parse_text, SETS(ripple)},
    {"cutoff", "HERTZ", GROUP_DESIGN, "choose parts for this cutoff frequency instead", parse_positive, SETS(cutoff), UNIT_HERTZ},
    {"active", NULL, GROUP_DESIGN, "also try Sallen-Key filters, which need an op-amp", parse_flag, SETS(active)},
    {"settle", "TIME", GROUP_DESIGN, "the longest that it may take to settle",
     parse_positive, SETS(settle), UNIT_SECOND},
    {"stages", "N", GROUP_DESIGN, "1, 2 or 3; all are tried unless given",
     parse_count, SETS(stages)},
    {"series", "NAME", GROUP_DESIGN, "of the parts' values, from E3 to E96; E12 unless given",
     parse_text, SETS(series)},
    {"current", "AMPS", GROUP_DESIGN, "the most that the pin may give; 20mA unless given",
     parse_positive, SETS(current), UNIT_AMPERE},
    {"droop", "SHARE", GROUP_DESIGN, "how far the load may lower the output; 5% unless given",
     parse_share, SETS(droop)},
    {"voltage", "VOLTS", GROUP_DESIGN, "the mean that is wanted",
     parse_quantity, SETS(voltage), UNIT_VOLT},
    {"precision", "VOLTS", GROUP_DESIGN, "how near the bins must come to it, to either side",
     parse_positive, SETS(precision), UNIT_VOLT},
    {"tick", "TIME", GROUP_DESIGN, "the length of a bin",
     parse_positive, SETS(tick), UNIT_SECOND},
    {"at", "HERTZ", GROUP_RESPONSE, "a frequency to give the gain and phase at; repeatable", parse_word, SETS(frequencies)},
    {"harmonics", "N", GROUP_SPECTRUM, "how many to list, and to count in the THD; 10 unless given",
     parse_count, SETS(harmonics)},
    {"channel", "NAME", GROUP_CHANNELS, "use only this channel of a capture; repeatable",
     parse_word, SETS(request.channels)},
    {"time", "COLUMN", GROUP_READING, "a table's time column, by heading or position",
     parse_reading, .key = "time"},
    {"time-unit", "UNIT", GROUP_READING, "the unit of that column, such as ms",
     parse_reading, .key = "time_unit"},
    {"rate", "HERTZ", GROUP_READING, "the sample rate, for rows with no times",
     parse_reading, .key = "rate"},
    {"scale", "VOLTS", GROUP_READING, "the volts for each unit in the file, such as 5/1023",
     parse_reading, .key = "scale"},
    {"run", "N", GROUP_READING, "which of the file's runs to read, from 1",
     parse_reading, .key = "run"},
    {"sheet", "NAME", GROUP_READING, "which sheet of a workbook to read, by name or position", parse_reading, .key = "sheet"},
    {"decimal", "MARK", GROUP_READING, "point or comma, where the file leaves it in doubt",
     parse_reading, .key = "decimal"},
    {"json", NULL, GROUP_JSON, "print one JSON object, in SI units at full precision",
     parse_flag, SETS(json)},
    {"export", "FILE", GROUP_EXPORT, "write a file, whose ending says what kind; repeatable",
     parse_word, SETS(request.exports), .letter = 'o'},
    {"step", "TIME", GROUP_STEP, "the time between the rows of a simulated CSV",
     parse_positive, SETS(request.step), UNIT_SECOND},
    {"size", "WxH", GROUP_PICTURE, "of the window or picture, such as 1920x1080",
     .parse = parse_size},
    {"theme", "NAME", GROUP_PICTURE, "dark, light, or a theme file",
     parse_text, SETS(request.theme)},
    {"slide", "N", GROUP_DECK, "the slide of a deck to begin at, or the one to export",
     parse_count, SETS(slide)},
    {"display", "N", GROUP_WINDOW, "the screen to open on, from 0; a projector is usually 1",
     parse_index, SETS(display)},
    {"full-screen", NULL, GROUP_WINDOW, "begin with the whole screen, as F5 gives",
     parse_flag, SETS(full_screen)},
    {"help", NULL, GROUP_GENERAL, "show this help",
     parse_flag, SETS(help), .letter = 'h'},
    {"version", NULL, GROUP_GENERAL, "show the version",
     parse_flag, SETS(version)},
};
/* clang-format on */

_Static_assert(COUNT_OF(table) <= 64, "Options.given has a bit for each row");

/* getopt_long names a long option by its row, counted from here to keep clear of the letters. */
enum { FIRST_ROW = 256 };

static const Option *option_for(int code)
{
    for (size_t row = 0; row < COUNT_OF(table); row++)
        if (code == FIRST_ROW + (int)row || (code != 0 && code == table[row].letter))
            return &table[row];
    return NULL;
}

static bool fail_unknown(const char *word, Error *error)
{
    Slice rest = slice_of(word + strspn(word, "-"));
    const Label name = label_format("--%.*s", (int)strcspn(rest.at, "="), rest.at);
    Label known[COUNT_OF(table)];
    Spelling spelling = {.typed = name.text};
    for (size_t row = 0; row < COUNT_OF(table); row++) {
        known[row] = label_format("--%s", table[row].name);
        spelling_consider(&spelling, known[row].text);
    }
    error_set(error, "there is no option %.*s", (int)strcspn(word, "="), word);
    if (!spelling_suggest(&spelling, error))
        error_append(error, "; sharkfin --help lists them");
    return false;
}

/* An abbreviation that worked today would stop working when another option was added. */
static bool is_spelled_out(const Option *option, const char *word)
{
    return !slice_starts(slice_of(word), "--") || strcspn(word + 2, "=") == strlen(option->name);
}

static bool take_option(int code, const char *word, Options *options, Error *error)
{
    const bool faulty = code == ':' || code == '?';
    const Option *option = option_for(faulty ? optopt : code);
    if (!option)
        return fail_unknown(word, error);
    if (!is_spelled_out(option, word))
        return FAIL(error, "write %.*s in full, as --%s", (int)strcspn(word, "="), word,
                    option->name);
    if (option->value && (faulty || !*optarg || slice_starts(slice_of(optarg), "--")))
        return FAIL(error, "%s needs a value: %s", word, option->value);
    if (faulty)
        return FAIL(error, "--%s takes no value", option->name);
    const uint64_t bit = UINT64_C(1) << (option - table);
    const bool keeps_one_value =
        option->value && option->parse != parse_word && option->parse != parse_override;
    if (keeps_one_value && (options->given & bit))
        warnings_add(&options->warnings,
                     "--%s is given twice, and %.60s replaces the earlier value", option->name,
                     optarg);
    options->given |= bit;
    return option->parse(option, optarg, options, error) || FAIL_AT(error, "--%s", option->name);
}

bool options_parse(int count, char **arguments, Options *options, Error *error)
{
    *options = (Options){.request = request_make(NULL, error),
                         .settle = INFINITY,
                         .current = DESIGN_USUAL_CURRENT,
                         .droop = DESIGN_USUAL_DROOP};
    options->words = memory_allocate((size_t)count, sizeof *options->words);

    struct option known[COUNT_OF(table) + 1] = {{0}};
    Label letters = {"-:"}; /* keep the order, and leave the messages to us */
    for (size_t row = 0; row < COUNT_OF(table); row++) {
        const Option *option = &table[row];
        known[row] = (struct option){option->name, option->value ? required_argument : no_argument,
                                     NULL, FIRST_ROW + (int)row};
        if (option->letter)
            letters =
                label_format("%s%c%s", letters.text, option->letter, option->value ? ":" : "");
    }
    for (int at = optind, code;
         (code = getopt_long(count, arguments, letters.text, known, NULL)) != -1; at = optind) {
        if (code == 1)
            options->words[options->word_count++] = optarg;
        else if (!take_option(code, arguments[at], options, error))
            return false;
    }
    while (optind < count) /* after a "--" */
        options->words[options->word_count++] = arguments[optind++];
    return options->request.times.min < options->request.times.max ||
           FAIL(error, "--from must be earlier than --to");
}

void options_free(Options *options)
{
    free(options->words);
    free(options->frequencies.items);
    names_free(&options->warnings);
    free(options->request.overrides.items);
    free(options->request.exports.items);
    free(options->request.channels.items);
}

bool options_given(const Options *options, const char *name)
{
    for (size_t row = 0; row < COUNT_OF(table); row++)
        if (strcmp(table[row].name, name) == 0)
            return options->given >> row & 1;
    return false;
}

const char *options_outside(const Options *options, unsigned groups)
{
    for (size_t row = 0; row < COUNT_OF(table); row++)
        if ((options->given >> row & 1) && !(table[row].group & groups))
            return table[row].name;
    return NULL;
}

const char *options_key_for(const char *name)
{
    for (const Option *option = table; option < table + COUNT_OF(table); option++)
        if (option->parse == parse_override && option->key && strcmp(option->name, name) == 0)
            return option->key;
    return name;
}

void options_print_help(unsigned groups)
{
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        if (!(option->group & groups))
            continue;
        const Label letter = option->letter ? label_format("-%c, ", option->letter) : (Label){""};
        const Label usage = label_format("%s--%s %s", letter.text, option->name,
                                         option->value ? option->value : "");
        printf("  %-20s %s\n", usage.text, option->help);
    }
}
