/* One key of a scenario, and the values that a sweep gives it: "filter.r=1k:100k:21:log". */
#pragma once

#include "base/error.h"
#include "base/text.h"

enum { SWEEP_POINT_LIMIT = 1000000 };

typedef struct {
    Label name;
    const char *list; /* as typed, or NULL for a range */
    size_t count;
    double first, last;
    bool logarithmic;
    const char *symbol; /* of the unit that the values were written with; "" for none */
    bool mixed_units;   /* a list such as 10%,2V, whose numbers cannot share an axis */
} SweepKey;

/* Takes FROM:TO:COUNT, the same with :log, or a list with commas. `values` must outlive it. */
bool sweep_key_parse(const char *name, const char *values, SweepKey *key, Error *error);

/* As --set takes it. */
Label sweep_key_text(const SweepKey *key, size_t index);

/* For people: "4.7 kΩ", "25 %". */
Label sweep_key_label(const SweepKey *key, size_t index);

/* Of its numbers, for an axis. */
const char *sweep_key_symbol(const SweepKey *key);

/* NaN for an item that is no quantity, and for every item of a list in mixed units. */
double sweep_key_number(const SweepKey *key, size_t index);
