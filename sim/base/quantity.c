#include "base/quantity.h"

#include <math.h>

#include "base/number.h"

static const struct {
    const char *symbol, *noun, *example;
    const char *spellings[6]; /* matched without case */
} units[] = {
    [UNIT_NONE] = {"", "a plain number", "32", {0}},
    [UNIT_SECOND] = {"s", "a time", "100us", {"s", "sec", "secs", "second", "seconds"}},
    [UNIT_HERTZ] = {"Hz", "a frequency", "490Hz", {"Hz", "hertz"}},
    [UNIT_VOLT] = {"V", "a voltage", "3.3V", {"V", "volt", "volts"}},
    [UNIT_AMPERE] = {"A", "a current", "20mA", {"A", "amp", "amps"}},
    [UNIT_OHM] = {"\u03a9", "a resistance", "4.7k", {"\u03a9", "\u2126", "ohm", "ohms", "R"}},
    [UNIT_FARAD] = {"F", "a capacitance", "100nF", {"F", "farad", "farads"}},
    [UNIT_HENRY] = {"H", "an inductance", "22uH", {"H", "henry", "henries"}},
};

typedef struct {
    const char *text;
    int exponent;
} Prefix;

static const Prefix usual_prefixes[] = {
    {"", 0},      {"meg", 6},    {"Meg", 6},    {"MEG", 6},  {"p", -12},     {"P", -12},
    {"n", -9},    {"N", -9},     {"u", -6},     {"U", -6},   {"\u00b5", -6}, {"\u03bc", -6},
    {"m", -3},    {"k", 3},      {"K", 3},      {"M", 6},    {"G", 9},       {"pico", -12},
    {"nano", -9}, {"micro", -6}, {"milli", -3}, {"kilo", 3}, {"mega", 6},
};

/* Only for values that are typed. In a capture's heading, "fs" is more likely the sample rate. */
static const Prefix rare_prefixes[] = {{"f", -15}, {"femto", -15}, {"T", 12}, {"tera", 12}};

static const struct {
    const char *spellings[5];
    double seconds;
} long_times[] = {
    {{"min", "mins", "minute", "minutes"}, 60},
    {{"h", "hr", "hour", "hours"}, 3600},
    {{"d", "day", "days"}, 86400},
    {{"y", "yr", "year", "years"}, 365.25 * 86400},
};

/* What follows the number. */
typedef struct {
    Unit unit;
    int exponent;
    double factor;
} Suffix;

const char *unit_symbol(Unit unit)
{
    return units[unit].symbol;
}

const char *unit_noun(Unit unit)
{
    return units[unit].noun;
}

const char *unit_example(Unit unit)
{
    return units[unit].example;
}

static bool is_one_of(Slice text, const char *const *spellings)
{
    for (; *spellings; spellings++)
        if (slice_is(text, *spellings))
            return true;
    return false;
}

double unit_long_time(Slice text)
{
    for (size_t i = 0; i < COUNT_OF(long_times); i++)
        if (is_one_of(text, long_times[i].spellings))
            return long_times[i].seconds;
    return 0;
}

static bool parse_prefixed(Slice text, const Prefix *prefixes, size_t count, Unit *unit,
                           int *exponent)
{
    for (size_t i = 0; i < count; i++) {
        Slice rest = text;
        if (!slice_skip(&rest, prefixes[i].text))
            continue;
        rest = slice_trim(rest);
        for (size_t known = 0; known < COUNT_OF(units); known++) {
            if (slice_is_empty(rest) || is_one_of(rest, units[known].spellings)) {
                *unit = (Unit)known;
                *exponent = prefixes[i].exponent;
                return true;
            }
        }
    }
    return false;
}

bool unit_parse(Slice text, Unit *unit, int *exponent)
{
    return parse_prefixed(text, usual_prefixes, COUNT_OF(usual_prefixes), unit, exponent);
}

static bool parse_suffix(Slice text, Suffix *suffix)
{
    *suffix = (Suffix){UNIT_SECOND, 0, greater(unit_long_time(text), 1)};
    return suffix->factor > 1 || unit_parse(text, &suffix->unit, &suffix->exponent) ||
           parse_prefixed(text, rare_prefixes, COUNT_OF(rare_prefixes), &suffix->unit,
                          &suffix->exponent);
}

/* In "4k7" and "3V3" a letter stands in for the decimal mark. Rewrites them as "4.7k", "3.3V". */
static Label move_infix(Slice text)
{
    const char *letter = text.at + (slice_starts(text, "-") ? 1 : 0);
    const char *first = letter;
    while (letter < text.end && is_digit(*letter))
        letter++;
    const char *fraction = letter;
    while (fraction < text.end && (is_letter(*fraction) || (unsigned char)*fraction >= 0x80))
        fraction++;
    const char *tail = fraction;
    while (tail < text.end && is_digit(*tail))
        tail++;

    const Slice infix = {letter, fraction};
    if (letter == first || tail == fraction || slice_is_empty(infix) || slice_is(infix, "e"))
        return label_format("%.*s", SLICE_ARGS(text));
    return label_format("%.*s.%.*s%.*s%.*s", SLICE_ARGS(((Slice){text.at, letter})),
                        SLICE_ARGS(((Slice){fraction, tail})), SLICE_ARGS(infix),
                        SLICE_ARGS(((Slice){tail, text.end})));
}

/* "1,000" is a thousand in London and one in Berlin; "0,100" and "1,5" can be only one thing. */
static bool comma_is_ambiguous(Slice text)
{
    const Slice whole = slice_cut(&text, ',');
    size_t figures = 0;
    while (figures < slice_length(text) && is_digit(text.at[figures]))
        figures++;
    double value;
    return figures == 3 && number_parse(whole, ',', &value) && value != 0 && fabs(value) < 1000;
}

/* Case tells milli from mega, so refuse the spellings in which it was probably not meant to. */
static const char *likely_intent(Slice suffix_text, Suffix suffix, Unit unit)
{
    if (suffix.exponent == 6 && unit == UNIT_SECOND)
        return "M is mega; write ms for milliseconds or min for minutes";
    if (suffix.exponent == 6 && unit == UNIT_FARAD)
        return "M is mega; write uF for microfarads or mF for millifarads";
    if (suffix.exponent == 6 && unit == UNIT_HENRY)
        return "M is mega; write mH for millihenries";
    if (suffix.exponent == 6 && unit == UNIT_VOLT)
        return "M is mega; write mV for millivolts";
    if (slice_equals(suffix_text, "mhz"))
        return "m is milli; write MHz for megahertz or mHz for millihertz";
    return NULL;
}

bool quantity_parse(Slice text, Unit unit, double *value, Error *error)
{
    text = slice_trim(text);
    if (comma_is_ambiguous(text))
        return FAIL(error,
                    "the comma in \"%.*s\" could mark decimals or thousands; "
                    "use a point for decimals, and nothing for thousands",
                    SLICE_ARGS(text));

    const Label plain = move_infix(text);
    Slice rest = slice_of(plain.text);
    Decimal decimal;
    Suffix suffix;
    if (slice_length(text) > 64 ||
        !decimal_scan(&rest, strchr(plain.text, ',') ? ',' : '.', &decimal) ||
        !parse_suffix(slice_trim(rest), &suffix))
        return FAIL(error, "cannot read \"%.*s\" as %s; write something like \"%s\"",
                    SLICE_ARGS(text), unit_noun(unit), unit_example(unit));
    if (suffix.unit != UNIT_NONE && suffix.unit != unit)
        return FAIL(error, "\"%.*s\" is %s, but this must be %s, such as \"%s\"", SLICE_ARGS(text),
                    unit_noun(suffix.unit), unit_noun(unit), unit_example(unit));
    const char *intent = likely_intent(slice_trim(rest), suffix, unit);
    if (intent)
        return FAIL(error, "in \"%.*s\", %s", SLICE_ARGS(text), intent);

    decimal.exponent += suffix.exponent;
    *value = decimal_value(decimal) * suffix.factor;
    return isfinite(*value) || FAIL(error, "\"%.*s\" is too large; write something like \"%s\"",
                                    SLICE_ARGS(text), unit_example(unit));
}

/* The power of ten of the first digit, once rounded to `digits` figures. */
static int leading_exponent(double value, int digits)
{
    const Label label = label_format("%.*e", digits - 1, value);
    const char *exponent = strchr(label.text, 'e');
    return exponent ? (int)strtol(exponent + 1, NULL, 10) : 0;
}

static bool takes_prefix(const char *symbol)
{
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcmp(symbol, units[i].symbol) == 0)
            return true;
    return strcmp(symbol, "W") == 0 || strcmp(symbol, "C") == 0;
}

/* `leading` picks the prefix, and `last` is the power of ten of the last digit shown. */
static Label engineering(double value, int leading, int last, const char *symbol)
{
    static const char *const names[] = {"f", "p", "n", "\u00b5", "m", "", "k", "M", "G", "T"};
    const bool long_time = leading > 0 && leading < 9 && strcmp(symbol, "s") == 0; /* not "ks" */
    const bool unprefixed = !takes_prefix(symbol) && leading > -5 && leading < 9;  /* not "krpm" */
    const int thousands = long_time || unprefixed ? 0 : (int)floor(leading / 3.0);
    if (!isfinite(value))
        return label_format("\u2014");
    if (thousands < -5 || thousands > 4)
        return label_format("%.*e%s%s", leading - last, value, *symbol ? " " : "", symbol);

    const int decimals = 3 * thousands > last ? 3 * thousands - last : 0;
    const char *prefix = names[thousands + 5];
    return label_format("%.*f%s%s%s", decimals, value / pow(1000, thousands) + 0.0,
                        *prefix || *symbol ? " " : "", prefix, symbol);
}

Label quantity_label_symbol(double value, const char *symbol, int digits)
{
    const int leading = leading_exponent(value, digits);
    return engineering(value, leading, value == 0 ? 0 : leading - digits + 1, symbol);
}

Label quantity_label(double value, Unit unit, int digits)
{
    return quantity_label_symbol(value, units[unit].symbol, digits);
}

Label quantity_brief_symbol(double value, const char *symbol)
{
    const int most = 6;
    long figures = lround(fabs(value) / pow(10, leading_exponent(value, most) - most + 1));
    int digits = most;
    for (; digits > 1 && figures % 10 == 0; figures /= 10)
        digits--;
    return quantity_label_symbol(value, symbol, digits);
}

Label quantity_brief(double value, Unit unit)
{
    return quantity_brief_symbol(value, units[unit].symbol);
}

Label quantity_text(double value, Unit unit)
{
    static const char *const names[] = {"p", "n", "u", "m", "", "k", "M", "G"};
    const int thousands = (int)clamp(floor(leading_exponent(value, 12) / 3.0), -4,
                                     unit == UNIT_OHM || unit == UNIT_HERTZ ? 3 : 0);
    return label_format("%.12g%s%s", value / pow(1000, thousands), names[thousands + 4],
                        unit == UNIT_OHM ? "" : units[unit].symbol);
}

Label quantity_with_error(double value, double error, Unit unit)
{
    if (!isfinite(value) || !isfinite(error))
        return quantity_label(value, unit, 4);
    const int leading = leading_exponent(value, 6);
    error = greater(error, pow(10, leading - 5));
    const int last = leading_exponent(error / 3, 1); /* two figures, if the first is a 1 or a 2 */
    const Label number = engineering(value, leading, last, units[unit].symbol);
    return label_format("%.*s \u00b1 %s", (int)strcspn(number.text, " "), number.text,
                        engineering(error, leading, last, units[unit].symbol).text);
}

Label quantity_tick(double value, double step, double reach, const char *symbol)
{
    if (fabs(value) < step * 1e-6)
        return label_format("0");
    if (strcmp(symbol, SHARE_SYMBOL) == 0)
        return quantity_tick(100 * value, 100 * step, 100 * reach, "%");
    return engineering(value, leading_exponent(reach, 6), leading_exponent(step, 6), symbol);
}

Label percent_label(double fraction, int digits)
{
    if (!isfinite(fraction))
        return label_format("\u2014");
    const int decimals = digits - 1 - leading_exponent(100 * fraction, digits);
    return label_format("%.*f %%", fraction == 0 ? 0 : (int)clamp(decimals, 0, 9), 100 * fraction);
}
