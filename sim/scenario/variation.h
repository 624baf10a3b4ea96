/* One key of a scenario, and the values that a sweep gives it: "filter.r=1k:100k:21:log". */
#pragma once

#include "base/quantity.h"

enum { VARIATION_LIMIT = 1000000 };

typedef struct {
    Label key;
    const char *list; /* as typed, or NULL for a range */
    size_t count;
    double first, last;
    bool logarithmic;
    const char *symbol; /* of the unit that the values were written with; "" for none */
    bool mixed_units;   /* a list such as 10%,2V, whose numbers cannot share an axis */
} Variation;

/* Takes FROM:TO:COUNT, the same with :log, or a list with commas. `values` must outlive it. */
bool variation_parse(const char *key, const char *values, Variation *variation, Error *error);

/* As --set takes it. */
Label variation_text(const Variation *variation, size_t index);

/* For people: "4.7 kΩ", "25 %". */
Label variation_label(const Variation *variation, size_t index);

/* Of its numbers, for an axis. */
const char *variation_symbol(const Variation *variation);

/* NaN for an item that is no quantity, and for every item of a list in mixed units. */
double variation_number(const Variation *variation, size_t index);
