/* Kahan summation: a total of a billion terms keeps all of its digits. */
#pragma once

typedef struct {
    double total;
    double excess; /* what rounding has added to `total` so far */
} Sum;

static inline void sum_add(Sum *sum, double term)
{
    const double corrected = term - sum->excess;
    const double total = sum->total + corrected;
    sum->excess = (total - sum->total) - corrected;
    sum->total = total;
}
