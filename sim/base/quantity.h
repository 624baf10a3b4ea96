/* Physical quantities as people write them: "4.7k", "4k7", "0,1 µF", "31.25kHz". */
#pragma once

#include "base/error.h"
#include "base/text.h"

typedef enum {
    UNIT_NONE,
    UNIT_SECOND,
    UNIT_HERTZ,
    UNIT_VOLT,
    UNIT_AMPERE,
    UNIT_OHM,
    UNIT_FARAD,
    UNIT_HENRY,
} Unit;

/* Gives a finite value in SI base units. Text that names another unit is an error. */
bool quantity_parse(Slice text, Unit unit, double *value, Error *error);

/* A unit with or without a prefix, such as "mV" or "seconds"; a prefix alone is UNIT_NONE. */
bool unit_parse(Slice text, Unit *unit, int *exponent);

/* The seconds in "min", "h", "days" and the like; 0 for other text. */
double unit_long_time(Slice text);

const char *unit_symbol(Unit unit);

/* "a time", "a resistance". */
const char *unit_noun(Unit unit);

/* "100us", "4.7k". */
const char *unit_example(Unit unit);

/* With an engineering prefix, to `digits` significant figures: "781 mV", "1.00 ms". */
Label quantity_label(double value, Unit unit, int digits);

/* The same for a unit known only by its symbol. */
Label quantity_label_symbol(double value, const char *symbol, int digits);

/* With no more figures than it needs, up to six: "10 kΩ", "1.5625 kHz". */
Label quantity_brief(double value, Unit unit);
Label quantity_brief_symbol(double value, const char *symbol);

/* For a file: text that reads back to 12 figures, such as "4.7k" or "100nF". */
Label quantity_text(double value, Unit unit);

/* To the first figure or two of its error: "1.007 ± 0.004 ms". */
Label quantity_with_error(double value, double error, Unit unit);

/* As a tick's symbol: the values are shares, to be shown as percentages. */
#define SHARE_SYMBOL "share"

/* One of a row of values `step` apart, none larger than `reach`, which all get the same prefix and
 * number of decimals: "0.5 V", "1.0 V". */
Label quantity_tick(double value, double step, double reach, const char *symbol);

/* A fraction as a percentage, to `digits` significant figures: "15.6 %". */
Label percent_label(double fraction, int digits);
