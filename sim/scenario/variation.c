#include "scenario/variation.h"

#include <math.h>

#include "base/number.h"

/* A quantity in any unit, a percentage or a fraction. */
static bool parse_any(Slice text, double *value, Unit *unit)
{
    Error unused;
    double below = 1;
    text = slice_trim(text);
    if (slice_ends(text, "%")) {
        text.end--;
        below = 100;
    } else if (slice_find(text, "/")) {
        Slice rest = text;
        text = slice_cut(&rest, '/');
        if (!number_parse(rest, '.', &below) || below == 0)
            return false;
    }
    for (*unit = UNIT_NONE; *unit <= UNIT_FARAD; ++*unit)
        if (quantity_parse(text, *unit, value, &unused))
            return *value /= below, true;
    return false;
}

static bool parse_range(Slice rest, Variation *variation, Error *error)
{
    const Slice first = slice_cut(&rest, ':');
    const Slice second = slice_cut(&rest, ':');
    Unit units[2];
    double count;
    if (!parse_any(first, &variation->first, &units[0]) ||
        !parse_any(second, &variation->last, &units[1]) ||
        !number_parse(slice_cut(&rest, ':'), '.', &count) ||
        !(slice_is_empty(rest) || slice_is(rest, "log")))
        return FAIL(error, "write FROM:TO:COUNT, such as 0:1:101 or 1k:100k:21:log; or a list, "
                           "such as 1k,2k2,4k7");
    if (count < 2 || count > VARIATION_LIMIT || count != floor(count))
        return FAIL(error, "the third number is how many values there are, from 2 to a million; it "
                           "is not the step");
    if (units[0] != units[1] && units[0] != UNIT_NONE && units[1] != UNIT_NONE)
        return FAIL(error, "one end is %s and the other %s; give both in one unit",
                    unit_noun(units[0]), unit_noun(units[1]));
    variation->unit = units[0] != UNIT_NONE ? units[0] : units[1];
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
    *variation = (Variation){.key = label_format("%s", key)};
    if (strchr(values, ':'))
        return parse_range(slice_of(values), variation, error);
    variation->list = values;
    Slice rest = slice_of(values);
    do {
        const Slice item = slice_trim(slice_cut(&rest, ','));
        double unused;
        Unit unit;
        if (slice_is_empty(item) || slice_length(item) > 80)
            return FAIL(error, "value %zu of the list is %s; write it like 1k,2k2,4k7",
                        variation->count + 1, slice_is_empty(item) ? "missing" : "too long");
        if (parse_any(item, &unused, &unit) && unit != UNIT_NONE)
            variation->unit = unit;
        variation->count++;
    } while (!slice_is_empty(rest));
    return true;
}

double variation_number(const Variation *variation, size_t index)
{
    double value;
    Unit unit;
    if (variation->list)
        return parse_any(item_of(variation, index), &value, &unit) ? value : NAN;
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
    return label_format("%.14g%s", variation_number(variation, index),
                        unit_symbol(variation->unit));
}

const char *variation_symbol(const Variation *variation)
{
    static const struct {
        const char *symbol, *keys;
    } known[] = {
        {SHARE_SYMBOL, ".duty.hold.stall."},
        {"\u03a9", ".r.load.resistance.resistor."},
        {"F", ".c."},
        {"Hz", ".frequency.sine."},
        {"s", ".period.t1.t2.t_r.duration.for."},
    };
    const char *dot = strrchr(variation->key.text, '.');
    const Label last = label_format(".%.60s.", dot ? dot + 1 : variation->key.text);
    for (size_t i = 0; i < COUNT_OF(known) && variation->unit == UNIT_NONE; i++)
        if (strstr(known[i].keys, last.text))
            return known[i].symbol;
    return unit_symbol(variation->unit);
}

Label variation_label(const Variation *variation, size_t index)
{
    const double number = variation_number(variation, index);
    const char *symbol = variation_symbol(variation);
    Label label = isnan(number)                       ? variation_text(variation, index)
                  : strcmp(symbol, SHARE_SYMBOL) == 0 ? label_format("%.6g %%", 100 * number)
                  : *symbol                           ? quantity_brief_symbol(number, symbol)
                                                      : label_format("%.6g", number);
    text_make_printable(label.text);
    return label;
}
