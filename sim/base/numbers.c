#include "base/numbers.h"

#include <assert.h>

size_t numbers_count_until(const double *values, size_t count, double limit)
{
    size_t within = 0;
    while (within < count) {
        const size_t middle = within + (count - within) / 2;
        if (values[middle] <= limit)
            within = middle + 1;
        else
            count = middle;
    }
    return within;
}

static int ascending(const void *a, const void *b)
{
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

void numbers_sort(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
}

double numbers_median(double *values, size_t count)
{
    assert(count > 0);
    numbers_sort(values, count);
    return values[(count - 1) / 2];
}
