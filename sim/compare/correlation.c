#include "compare/correlation.h"

#include <string.h>

#include "compare/thresholds.h"

/* The sums of blocks of white noise have a variance in proportion to their length. This is the
 * greatest excess over that, at any length, less what chance alone could give. */
double correlation_length(const Series *series, const double *residuals)
{
    size_t count = series->count;
    const double total = dot_product(residuals, residuals, count);
    double *sums = memcpy(memory_allocate(count, sizeof *sums), residuals, count * sizeof *sums);
    double most = 1;
    while (count >= 24 && total > 0) {
        count /= 2;
        for (size_t i = 0; i < count; i++)
            sums[i] = sums[2 * i] + sums[2 * i + 1];
        const double excess = dot_product(sums, sums, count) / total;
        if (excess > 1 + CHANCE_SIGMAS * sqrt(2 / (double)count))
            most = greater(most, excess);
    }
    free(sums);
    return most;
}

/* Makes the columns orthogonal to each other, in order. Returns the log of the determinant of their
 * products, without the last column, whose sum of squares goes to `left`. */
static double orthogonalise(double *columns, size_t count, size_t rows, double *left)
{
    double log_determinant = 0;
    for (size_t k = 0; k < count; k++) {
        const double *column = columns + k * rows;
        *left = dot_product(column, column, rows);
        if (k + 1 == count || !(*left > 0))
            continue;
        log_determinant += log(*left);
        for (double *later = columns + (k + 1) * rows; later < columns + count * rows;
             later += rows) {
            const double shared = dot_product(column, later, rows) / *left;
            for (size_t i = 0; i < rows; i++)
                later[i] -= shared * column[i];
        }
    }
    return log_determinant;
}

/* Σ Σ s[i] s[j] memory^|i - j| */
static double weighted_square(const double *s, size_t rows, double memory)
{
    double sum = 0;
    double earlier = 0;
    for (size_t i = 0; i < rows; i++) {
        sum += s[i] * (s[i] + 2 * earlier);
        earlier = memory * (earlier + s[i]);
    }
    return sum;
}

/* The noise is taken to keep a share `memory` of its last value (an AR(1) process). A fit takes up
 * the slow part of such noise, so a short record's residuals understate the memory. The restricted
 * likelihood allows for that (Patterson and Thompson, 1971), and the error is averaged over it. */
double correlation_error(const double *columns, size_t count, size_t rows)
{
    static const double memories[] = {0, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.87, 0.93};
    const double freedom = (double)rows - (double)(count - 1);
    const double own = dot_product(columns, columns, rows);
    double *whitened = memory_allocate(count * rows, sizeof *whitened);
    double likelihoods[COUNT_OF(memories)];
    double errors[COUNT_OF(memories)];
    double most = -INFINITY;

    for (size_t m = 0; m < COUNT_OF(memories); m++) {
        const double fresh =
            1 - memories[m] * memories[m]; /* the share of the variance that is new */
        double left = 0;
        for (size_t first = 0; first < count * rows; first += rows) {
            whitened[first] = sqrt(fresh) * columns[first];
            for (size_t i = first + 1; i < first + rows; i++)
                whitened[i] = columns[i] - memories[m] * columns[i - 1];
        }
        const double log_determinant = orthogonalise(whitened, count, rows, &left);
        likelihoods[m] = (log(fresh) - log_determinant - freedom * log(left)) / 2 +
                         (m == 0 ? log(WHITE_NOISE_ODDS) : 0);
        errors[m] = sqrt(left / greater(freedom - 2, 0.5) / fresh *
                         weighted_square(columns, rows, memories[m])) /
                    own;
        most = greater(most, likelihoods[m]);
    }
    free(whitened);

    double sum = 0;
    double weights = 0;
    for (size_t m = 0; m < COUNT_OF(memories); m++) {
        sum += exp(likelihoods[m] - most) * errors[m];
        weights += exp(likelihoods[m] - most);
    }
    return sum / weights;
}
