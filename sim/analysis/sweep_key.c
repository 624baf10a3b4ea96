#include "analysis/sweep_key.h"

#include <math.h>

#include "base/number.h"
#include "base/quantity.h"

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
static const char *symbol_of_key(const SweepKey *key)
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
    const char *dot = strrchr(key->name.text, '.');
    const Label last = label_format(".%.60s.", dot ? dot + 1 : key->name.text);
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strstr(known[i].keys, last.text))
            return known[i].symbol;
    return "";
}

/* Notes the unit of one more value. Returns false if it differs from that of the others. */
static bool take_symbol(SweepKey *key, const char *symbol)
{
    if (!*key->symbol)
        key->symbol = symbol;
    return !*symbol || strcmp(symbol, key->symbol) == 0;
}

static bool parse_range(Slice rest, SweepKey *key, Error *error)
{
    const Slice first = slice_cut(&rest, ':');
    const Slice second = slice_cut(&rest, ':');
    const char *symbols[2];
    double count;
    if (!parse_any(first, &key->first, &symbols[0]) ||
        !parse_any(second, &key->last, &symbols[1]) ||
        !number_parse(slice_cut(&rest, ':'), '.', &count) ||
        !(slice_is_empty(rest) || slice_is(rest, "log")))
        return FAIL(error, "write FROM:TO:COUNT, such as 0:1:101 or 1k:100k:21:log; or a list, "
                           "such as 1k,2k2,4k7");
    if (count < 2 || count > SWEEP_POINT_LIMIT || count != floor(count))
        return FAIL(error, "the third number is how many values there are, from 2 to a million; it "
                           "is not the step");
    if (!take_symbol(key, symbols[0]) || !take_symbol(key, symbols[1]))
        return FAIL(error, "the ends, %.*s and %.*s, are in different units; give both in one unit",
                    SLICE_ARGS(first), SLICE_ARGS(second));
    key->count = (size_t)count;
    key->logarithmic = !slice_is_empty(rest);
    return !key->logarithmic || (key->first > 0 && key->last > 0) ||
           FAIL(error, "a logarithmic range cannot reach 0; make both ends positive");
}

static Slice item_of(const SweepKey *key, size_t index)
{
    Slice rest = slice_of(key->list);
    while (index-- > 0)
        slice_cut(&rest, ',');
    return slice_trim(slice_cut(&rest, ','));
}

bool sweep_key_parse(const char *name, const char *values, SweepKey *key, Error *error)
{
    *key = (SweepKey){.name = label_format("%s", name), .symbol = ""};
    if (strchr(values, ':'))
        return parse_range(slice_of(values), key, error);
    key->list = values;
    Slice rest = slice_of(values);
    do {
        const Slice item = slice_trim(slice_cut(&rest, ','));
        double unused;
        const char *symbol;
        if (slice_is_empty(item) || slice_length(item) > 80)
            return FAIL(error, "value %zu of the list is %s; write it like 1k,2k2,4k7",
                        key->count + 1, slice_is_empty(item) ? "missing" : "too long");
        if (parse_any(item, &unused, &symbol) &&
            !take_symbol(key, *symbol ? symbol : symbol_of_key(key)))
            key->mixed_units = true;
        key->count++;
    } while (!slice_is_empty(rest));
    return true;
}

double sweep_key_number(const SweepKey *key, size_t index)
{
    double value;
    const char *symbol;
    if (key->mixed_units)
        return NAN;
    if (key->list)
        return parse_any(item_of(key, index), &value, &symbol) ? value : NAN;
    const double share = (double)index / (double)(key->count - 1);
    value = key->logarithmic ? key->first * pow(key->last / key->first, share)
                             : key->first * (1 - share) + key->last * share;
    /* Fourteen figures make 0.3 of 0.30000000000000004, and a whole number whole. */
    number_parse(slice_of(label_format("%.13e", value).text), '.', &value);
    return value;
}

Label sweep_key_text(const SweepKey *key, size_t index)
{
    if (key->list)
        return label_format("%.*s", SLICE_ARGS(item_of(key, index)));
    const double number = sweep_key_number(key, index);
    if (is_share(key->symbol) && strcmp(key->name.text, "band") == 0)
        return label_format("%.14g%%", 100 * number); /* the one key that takes no bare number */
    return label_format("%.14g%s", number, is_share(key->symbol) ? "" : key->symbol);
}

const char *sweep_key_symbol(const SweepKey *key)
{
    return *key->symbol ? key->symbol : symbol_of_key(key);
}

Label sweep_key_label(const SweepKey *key, size_t index)
{
    double number = sweep_key_number(key, index);
    const char *symbol = sweep_key_symbol(key);
    if (key->mixed_units && parse_any(item_of(key, index), &number, &symbol) && !*symbol)
        symbol = symbol_of_key(key);
    if (isnan(number))
        return sweep_key_text(key, index);
    if (is_share(symbol))
        return label_format("%.6g %%", 100 * number);
    return *symbol ? quantity_brief_symbol(number, symbol) : label_format("%.6g", number);
}
