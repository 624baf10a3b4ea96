/* Small matrices of long double, for setting a circuit up. Its slowest rate may be 10⁻¹² of the
 * entries that it comes from, which leaves a double only four digits; no library has this type. */
#pragma once

#include "base/memory.h"

/* free(items) releases it. */
typedef struct {
    size_t rows, columns;
    long double *items;
} Matrix;

#define AT(matrix, row, column) ((matrix).items[(row) * (matrix).columns + (column)])

/* All zeros. */
Matrix matrix_make(size_t rows, size_t columns);

/* A new matrix: some of the rows and columns. */
Matrix matrix_part(Matrix matrix, size_t row, size_t rows, size_t column, size_t columns);
Matrix matrix_product(Matrix a, Matrix b);

/* Turns [A | B], with A square, into [I | A⁻¹B]. Returns false if a pivot is `least` or smaller. */
bool matrix_solve(Matrix matrix, long double least);
