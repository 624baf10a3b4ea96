#include "base/preferred.h"

#include <math.h>

#include "base/number.h"

bool preferred_is_series(int series)
{
    return series >= 3 && series <= 96 && 96 % series == 0 && series % 3 == 0;
}

double preferred_value(int series, int rung)
{
    /* Up to E24 the values are by custom, and beyond it by the formula. */
    static const uint64_t e24[] = {100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300,
                                   330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910};
    const int within = (rung % series + series) % series;
    const uint64_t figures = series <= 24
                                 ? e24[within * 24 / series]
                                 : (uint64_t)lround(100 * pow(10, (double)within / series));
    return decimal_value((Decimal){figures, (rung - within) / series - 2, false});
}

int preferred_rung_above(int series, double value)
{
    int rung = (int)floor(series * log10(value)) - 1;
    while (preferred_value(series, rung) < value * (1 - 1e-9))
        rung++;
    return rung;
}

double preferred_next(int series, double value, bool above)
{
    return preferred_value(series, above ? preferred_rung_above(series, value * (1 + 1e-6))
                                         : preferred_rung_above(series, value) - 1);
}

double preferred_nearest(int series, double value)
{
    const int rung = preferred_rung_above(series, value);
    const double above = preferred_value(series, rung);
    const double below = preferred_value(series, rung - 1);
    return above * below < value * value ? above : below;
}

/* Rung 0 is 1, rung 1 is 2, rung 2 is 5, rung 3 is 10; rung -1 is 0.5. */
static double rung_125(int rung)
{
    static const uint64_t leading[] = {1, 2, 5};
    const int within = (rung % 3 + 3) % 3;
    return decimal_value((Decimal){leading[within], (rung - within) / 3, false});
}

static int rung_near(double value)
{
    return (int)lround(3 * log10(clamp(value, 1e-300, 1e300)));
}

double preferred_up_125(double value)
{
    const int rung = rung_near(value);
    return rung_125(rung_125(rung) >= value * (1 - 1e-9) ? rung : rung + 1);
}

double preferred_down_125(double value)
{
    const int rung = rung_near(value);
    return rung_125(rung_125(rung) <= value * (1 + 1e-9) ? rung : rung - 1);
}

double preferred_next_125(double value, bool above)
{
    return above ? preferred_up_125(value * 1.01) : preferred_down_125(value * 0.99);
}
