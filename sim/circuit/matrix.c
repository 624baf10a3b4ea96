#include "circuit/matrix.h"

Matrix matrix_make(size_t rows, size_t columns)
{
    return (Matrix){rows, columns, memory_allocate(rows * columns, sizeof(long double))};
}

Matrix matrix_part(Matrix matrix, size_t row, size_t rows, size_t column, size_t columns)
{
    const Matrix part = matrix_make(rows, columns);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            AT(part, i, j) = AT(matrix, row + i, column + j);
    return part;
}

Matrix matrix_product(Matrix a, Matrix b)
{
    const Matrix product = matrix_make(a.rows, b.columns);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t k = 0; k < a.columns; k++)
            for (size_t j = 0; j < b.columns && AT(a, i, k) != 0; j++)
                AT(product, i, j) += AT(a, i, k) * AT(b, k, j);
    return product;
}

bool matrix_solve(Matrix matrix, long double least)
{
    for (size_t k = 0; k < matrix.rows; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < matrix.rows; i++)
            if (fabsl(AT(matrix, i, k)) > fabsl(AT(matrix, best, k)))
                best = i;
        const long double pivot = AT(matrix, best, k);
        if (!(fabsl(pivot) > least))
            return false;
        for (size_t j = k; best != k && j < matrix.columns; j++) {
            const long double value = AT(matrix, best, j);
            AT(matrix, best, j) = AT(matrix, k, j);
            AT(matrix, k, j) = value;
        }
        /* From the right, since column k holds each row's factor. Most entries are 0. */
        for (size_t j = matrix.columns; j-- > k;) {
            if (AT(matrix, k, j) == 0)
                continue;
            const long double value = AT(matrix, k, j) / pivot;
            for (size_t i = 0; i < matrix.rows; i++)
                AT(matrix, i, j) = i == k ? value : AT(matrix, i, j) - AT(matrix, i, k) * value;
        }
    }
    return true;
}
