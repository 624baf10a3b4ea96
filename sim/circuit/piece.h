/* A piece is a stretch of the run in which the pin does not move, solved exactly. */
#pragma once

#include "circuit/curve.h"

typedef struct {
    double start;
    bool high;
    bool opens_period, closes_period;
    Curve output;
} Piece;

/* The whole of the physics: under a constant pin voltage u, each mode makes the share
 * 1 - exp(-t/τ) of its way to gain·u. Moves `modes` on by `length` seconds, and describes the
 * output on the way. */
static inline void ladder_relax(const Ladder *ladder, Modes *modes, bool high, double length,
                                Curve *output)
{
    const double u = ladder_drive(ladder, high);
    const double *shape = ladder->shape[ladder->output];
    output->length = length;
    output->initial = ladder_output(ladder, modes);
    output->order = ladder->order;
    output->rate = ladder->rate;
    for (size_t i = 0; i < ladder->order; i++) {
        const double to_go = ladder->gain[i] * u - modes->y[i];
        output->risen[i] = rise(ladder->rate[i] * length);
        output->step[i] = shape[i] * to_go;
        modes->y[i] += to_go * output->risen[i];
    }
}
