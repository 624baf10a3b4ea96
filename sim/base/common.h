/* Small things that every file may want. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define PI 3.14159265358979323846

#if defined(__GNUC__)
#define PRINTF_LIKE(format_index) \
    __attribute__((format(PRINTF_DIALECT, format_index, (format_index) + 1)))
#define VPRINTF_LIKE(format_index) __attribute__((format(PRINTF_DIALECT, format_index, 0)))
#define UNUSED __attribute__((unused)) /* a parameter that a callback has no need of */
#else
#define PRINTF_LIKE(format_index)
#define VPRINTF_LIKE(format_index)
#define UNUSED
#endif

/* Unlike fmin and fmax these compile to one instruction. Given a NaN in `b` they return `a`. */
static inline double lesser(double a, double b)
{
    return b < a ? b : a;
}

static inline double greater(double a, double b)
{
    return b > a ? b : a;
}

static inline double clamp(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

static inline size_t fewer(size_t a, size_t b)
{
    return b < a ? b : a;
}
