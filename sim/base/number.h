/* Decimal numbers to and from text, correctly rounded and the same in every locale. */
#pragma once

#include "base/text.h"

/* A number as written. It stays decimal until a unit's prefix has been applied, so that "100us" is
 * the very double that 100e-6 is. */
typedef struct {
    uint64_t digits; /* the first 19 significant ones */
    int exponent;    /* the power of ten of the last of them */
    bool negative;
} Decimal;

/* Reads a number such as "-1.5e3", with `mark` as its decimal mark, from the start of `text` and
 * steps over it. Returns false, leaving `text` alone, if none is there. */
bool decimal_scan(Slice *text, char mark, Decimal *decimal);

/* Infinite if too large for a double. */
double decimal_value(Decimal decimal);

/* True if all of `text`, white space aside, is one finite number. */
bool number_parse(Slice text, char mark, double *value);

/* The shortest text that reads back as the same double. */
Label number_label(double value);

/* The neighbours of a positive value among ... 0.5, 1, 2, 5, 10 ...; itself if it is one. */
double number_round_up_125(double value);
double number_round_down_125(double value);
