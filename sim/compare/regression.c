#include "compare/regression.h"

/* Σ (a - about_a)(b - about_b) over the samples that are used; with no `b`, of the first factor. */
static double sum_products(const Series *series, const double *a, double about_a, const double *b,
                           double about_b)
{
    enum { LANES = 4 }; /* sums that need not wait for each other */
    static const double weights[] = {
        [SAMPLE_USED] = 1, [SAMPLE_BLANK] = 0, [SAMPLE_CLIPPED] = 0, [SAMPLE_FALSE] = 0};
    double sums[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= series->count; i += LANES)
        for (size_t k = 0; k < LANES; k++)
            sums[k] +=
                weights[series->use[i + k]] * (a[i + k] - about_a) * (b ? b[i + k] - about_b : 1);
    for (; i < series->count; i++)
        sums[0] += weights[series->use[i]] * (a[i] - about_a) * (b ? b[i] - about_b : 1);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* Returns how many samples there were. */
static double gather(Regression *regression, const Series *series)
{
    const double *const *terms = regression->terms;
    double *means = regression->means;
    const double used = (double)series_count(series, SAMPLE_USED);
    for (size_t k = 0; k <= regression->count; k++) {
        means[k] = sum_products(series, terms[k], 0, NULL, 0) / greater(used, 1);
        for (size_t j = 0; j <= k; j++)
            regression->products[j][k] = regression->products[k][j] =
                sum_products(series, terms[k], means[k], terms[j], means[j]);
    }
    return used;
}

/* By Gaussian elimination. */
double regression_solve(Regression *regression, const Series *series)
{
    const size_t count = regression->count;
    const double used = gather(regression, series);
    double(*products)[TERM_LIMIT + 1] = regression->products;
    double least[TERM_LIMIT];
    for (size_t k = 0; k < count; k++)
        least[k] = 1e-11 * products[k][k] +
                   1e-24 * (double)series->count * regression->means[k] * regression->means[k];
    for (size_t k = 0; k < count; k++)
        for (size_t row = k + 1; row <= count && products[k][k] > least[k]; row++)
            for (size_t column = k + 1; column <= count; column++)
                products[row][column] -= products[row][k] / products[k][k] * products[k][column];

    regression->constant = regression->means[count];
    for (size_t k = count; k-- > 0;) {
        double rest = products[k][count];
        for (size_t j = k + 1; j < count; j++)
            rest -= products[k][j] * regression->weights[j];
        regression->weights[k] = products[k][k] > least[k] ? rest / products[k][k] : 0;
        regression->constant -= regression->weights[k] * regression->means[k];
    }
    return sqrt(greater(products[count][count], 0) / greater(used, 1));
}
