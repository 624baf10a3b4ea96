/* Taking x' = A x apart into modes, each of which relaxes by itself as one RC stage does:
 *
 *     y' = −rate y.
 *
 * A mode that rings has a complex rate and a complex y, kept as two coordinates. Poles that are
 * equal or nearly so cannot be parted without losing digits. They stay together as one mode of
 * several entries, with y' = −rate y + |rate| coupling y, whose solutions are e^(−rate t) times
 * powers of t. */
#pragma once

#include <complex.h>

#include "circuit/equations.h"

#ifndef CMPLX /* mingw lacks it, and glibc leaves it out for clang */
#define CMPLX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))
#endif

enum { CURVE_TERM_LIMIT = 48 }; /* of all the modes together */

typedef struct {
    double complex rate;      /* 1/τ */
    size_t first;             /* of its coordinates */
    size_t size;              /* its entries */
    bool rings;               /* each entry is two coordinates: its real and imaginary parts */
    size_t terms;             /* powers of t that matter, from the 0th */
    double complex *coupling; /* size by size; NULL for one entry */
} Mode;

typedef struct {
    Mode items[STORE_LIMIT];
    size_t count;
    Matrix to_state, from_state; /* between the coordinates and x */
} ModeList;

/* With `has_zero`, a rate that is only rounding becomes 0.
 * Returns false if the rates are too far apart to be found. Call modes_free whatever the outcome.
 */
bool modes_find(const Equations *equations, bool has_zero, ModeList *modes);
void modes_free(ModeList *modes);

/* The |rate| in the equation above; 1 for a pole at zero. */
static inline double rate_scale(double complex rate)
{
    return rate == 0 ? 1 : cabs(rate);
}
