#include "scenario/variation.h"

#include <math.h>

#include "base/number.h"

/* A quantity in any unit, a percentage or a fraction. A bare number's symbol is "". */
static bool parse_any(Slice text, double *value, const char **symbol)
{
    Error unused;
    double below = 1;
    text = slice_trim(text);
    const bool is_ratio = slice_ends(text, "%") || slice_find(text, "/");
    if (slice_ends(text, "%")) {
        text.end--;
        below = 100;
    } else if (is_ratio) {
        Slice rest = text;
        text = slice_cut(&rest, '/');
        if (!number_parse(rest, '.', &below) || below == 0)
            return false;
    }
    for (Unit unit = UNIT_NONE; unit <= UNIT_FARAD; unit++) {
        if (quantity_parse(text, unit, value, &unused)) {
            *value /= below;
            *symbol = is_ratio ? SHARE_SYMBOL : unit_symbol(unit);
            return true;
        }
    }
    return false;
}

static bool is_share(const char *symbol)
{
    return strcmp(symbol, SHARE_SYMBOL) == 0;
}

/* What a bare number means for this key; "" if that is not known. */
static const char *symbol_of_key(const Variation *variation)
{
    static const struct {
        const char *symbol, *keys;
    } known[] = {
        {SHARE_SYMBOL, ".duty.hold.stall.mean.amplitude."},
        {"\u03a9", ".r.load.resistance.resistor."},
        {"F", ".c."},
        {"Hz", ".frequency.sine."},
        {"s", ".period.t1.t2.t_r.duration.for."},
    };
    const char *dot = strrchr(variation->key.text, '.');
    const Label last = label_format(".%.60s.", dot ? dot + 1 : variation->key.text);
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strstr(known[i].keys, last.text))
            return known[i].symbol;
    return "";
}

/* Notes the unit of one more value. Returns false if it differs from that of the others. */
static bool take_symbol(Variation *variation, const char *symbol)
{
    if (!*variation->symbol)
        variation->symbol = symbol;
    return !*symbol || strcmp(symbol, variation->symbol) == 0;
}

static bool parse_range(Slice rest, Variation *variation, Error *error)
{
    const Slice first = slice_cut(&rest, ':');
    const Slice second = slice_cut(&rest, ':');
    const char *symbols[2];
    double count;
    if (!parse_any(first, &variation->first, &symbols[0]) ||
        !parse_any(second, &variation->last, &symbols[1]) ||
        !number_parse(slice_cut(&rest, ':'), '.', &count) ||
        !(slice_is_empty(rest) || slice_is(rest, "log")))
        return FAIL(error, "write FROM:TO:COUNT, such as 0:1:101 or 1k:100k:21:log; or a list, "
                           "such as 1k,2k2,4k7");
    if (count < 2 || count > VARIATION_LIMIT || count != floor(count))
        return FAIL(error, "the third number is how many values there are, from 2 to a million; it "
                           "is not the step");
    if (!take_symbol(variation, symbols[0]) || !take_symbol(variation, symbols[1]))
        return FAIL(error, "the ends, %.*s and %.*s, are in different units; give both in one unit",
                    SLICE_ARGS(first), SLICE_ARGS(second));
    variation->count = (size_t)count;
    variation->logarithmic = !slice_is_empty(rest);
    return !variation->logarithmic || (variation->first > 0 && variation->last > 0) ||
           FAIL(error, "a logarithmic range cannot reach 0; make both ends positive");
}

static Slice item_of(const Variation *variation, size_t index)
{
    Slice rest = slice_of(variation->list);
    while (index-- > 0)
        slice_cut(&rest, ',');
    return slice_trim(slice_cut(&rest, ','));
}

bool variation_parse(const char *key, const char *values, Variation *variation, Error *error)
{
    *variation = (Variation){.key = label_format("%s", key), .symbol = ""};
    if (strchr(values, ':'))
        return parse_range(slice_of(values), variation, error);
    variation->list = values;
    Slice rest = slice_of(values);
    do {
        const Slice item = slice_trim(slice_cut(&rest, ','));
        double unused;
        const char *symbol;
        if (slice_is_empty(item) || slice_length(item) > 80)
            return FAIL(error, "value %zu of the list is %s; write it like 1k,2k2,4k7",
                        variation->count + 1, slice_is_empty(item) ? "missing" : "too long");
        if (parse_any(item, &unused, &symbol) &&
            !take_symbol(variation, *symbol ? symbol : symbol_of_key(variation)))
            variation->mixed_units = true;
        variation->count++;
    } while (!slice_is_empty(rest));
    return true;
}

double variation_number(const Variation *variation, size_t index)
{
    double value;
    const char *symbol;
    if (variation->mixed_units)
        return NAN;
    if (variation->list)
        return parse_any(item_of(variation, index), &value, &symbol) ? value : NAN;
    const double share = (double)index / (double)(variation->count - 1);
    value = variation->logarithmic
                ? variation->first * pow(variation->last / variation->first, share)
                : variation->first * (1 - share) + variation->last * share;
    /* Fourteen figures make 0.3 of 0.30000000000000004, and a whole number whole. */
    number_parse(slice_of(label_format("%.13e", value).text), '.', &value);
    return value;
}

Label variation_text(const Variation *variation, size_t index)
{
    if (variation->list)
        return label_format("%.*s", SLICE_ARGS(item_of(variation, index)));
    const double number = variation_number(variation, index);
    if (is_share(variation->symbol) && strcmp(variation->key.text, "band") == 0)
        return label_format("%.14g%%", 100 * number); /* the one key that takes no bare number */
    return label_format("%.14g%s", number, is_share(variation->symbol) ? "" : variation->symbol);
}

const char *variation_symbol(const Variation *variation)
{
    return *variation->symbol ? variation->symbol : symbol_of_key(variation);
}

Label variation_label(const Variation *variation, size_t index)
{
    double number = variation_number(variation, index);
    const char *symbol = variation_symbol(variation);
    if (variation->mixed_units && parse_any(item_of(variation, index), &number, &symbol) &&
        !*symbol)
        symbol = symbol_of_key(variation);
    if (isnan(number))
        return variation_text(variation, index);
    if (is_share(symbol))
        return label_format("%.6g %%", 100 * number);
    return *symbol ? quantity_brief_symbol(number, symbol) : label_format("%.6g", number);
}
