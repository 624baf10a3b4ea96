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

/* The powers of ten that a double holds exactly. */
enum { DECIMAL_EXACT_POWERS = 23 };
extern const double decimal_powers[DECIMAL_EXACT_POWERS];

/* The slow part of decimal_value, which leaves out the sign. */
double decimal_size_with_care(Decimal decimal);

/* Infinite if too large for a double. */
static inline double decimal_value(Decimal decimal)
{
    const int power = decimal.exponent < 0 ? -decimal.exponent : decimal.exponent;
    double size;
    if (decimal.digits < UINT64_C(1) << 53 && power < DECIMAL_EXACT_POWERS) {
        /* Both operands are exact, so the one rounding is the right one (Clinger, 1990). */
        const double digits = (double)(int64_t)decimal.digits;
        size =
            decimal.exponent < 0 ? digits / decimal_powers[power] : digits * decimal_powers[power];
    } else {
        size = decimal_size_with_care(decimal);
    }
    return decimal.negative ? -size : size;
}

/* True if all of `text`, white space aside, is one finite number. */
bool number_parse(Slice text, char mark, double *value);

/* The shortest text that reads back as the same double. */
Label number_label(double value);
