#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

enum { EXPONENT_LIMIT = 100000 };

/* Takes a run of digits into `decimal`, and returns how many there was room for. */
static int scan_digits(Slice *text, Decimal *decimal)
{
    int taken = 0;
    for (; text->at < text->end && is_digit(*text->at); text->at++) {
        if (decimal->digits < UINT64_C(1000000000000000000)) {
            decimal->digits = decimal->digits * 10 + (uint64_t)(*text->at - '0');
            taken++;
        }
    }
    return taken;
}

/* Returns true for a minus. */
static bool scan_sign(Slice *text)
{
    return !slice_skip(text, "+") && (slice_skip(text, "-") || slice_skip(text, "\u2212"));
}

static int scan_exponent(Slice *text)
{
    Slice rest = *text;
    if (!slice_skip(&rest, "e") && !slice_skip(&rest, "E"))
        return 0;
    const bool negative = scan_sign(&rest);
    Decimal exponent = {0};
    if (scan_digits(&rest, &exponent) == 0)
        return 0;
    *text = rest;
    const int size = exponent.digits < EXPONENT_LIMIT ? (int)exponent.digits : EXPONENT_LIMIT;
    return negative ? -size : size;
}

bool decimal_scan(Slice *text, char mark, Decimal *decimal)
{
    Slice rest = *text;
    *decimal = (Decimal){.negative = scan_sign(&rest)};
    const char *first = rest.at;
    const int whole = scan_digits(&rest, decimal);
    decimal->exponent = (int)(rest.at - first) - whole;

    int fraction = 0;
    if (rest.at < rest.end && *rest.at == mark) {
        rest.at++;
        fraction = scan_digits(&rest, decimal);
    }
    if (whole + fraction == 0)
        return false;
    decimal->exponent += scan_exponent(&rest) - fraction;
    *text = rest;
    return true;
}

const double decimal_powers[DECIMAL_EXACT_POWERS] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                     1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                     1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

double decimal_size_with_care(Decimal decimal)
{
    /* Extended precision is enough, unless the result is too near halfway between two doubles. */
    const int power = abs(decimal.exponent);
    if (power < DECIMAL_EXACT_POWERS) {
        const long double digits = (long double)decimal.digits;
        const long double size =
            decimal.exponent < 0 ? digits / decimal_powers[power] : digits * decimal_powers[power];
        const long double doubt = 2 * LDBL_EPSILON * size;
        if ((double)(size - doubt) == (double)(size + doubt))
            return (double)size;
    }
    /* Written with no decimal mark, it means the same to strtod in any locale. */
    char text[48];
    snprintf(text, sizeof text, "%llue%d", (unsigned long long)decimal.digits, decimal.exponent);
    return strtod(text, NULL);
}

bool number_parse(Slice text, char mark, double *value)
{
    Decimal decimal;
    text = slice_trim(text);
    if (!decimal_scan(&text, mark, &decimal) || !slice_is_empty(text))
        return false;
    *value = decimal_value(decimal);
    return isfinite(*value);
}

Label number_label(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        const Label label = label_format("%.*g", digits, value);
        double read_back;
        if (number_parse(slice_of(label.text), '.', &read_back) && read_back == value)
            return label;
    }
    return label_format("%.17g", value);
}
