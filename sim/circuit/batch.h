/* A batch is a row of whole periods of one pin, each high and then low, with a duty of its own. It
 * says no more than their pieces would, but is many times as quick, since each step is done for all
 * the periods at once, in loops that a compiler turns into vector instructions. */
#pragma once

#include "circuit/network.h"

enum { BATCH_LIMIT = 128, BATCH_PARTS = 2 * BATCH_LIMIT };

/* Part 2k is period k's high time, and part 2k + 1 its low time. */
typedef struct {
    const System *system;
    size_t probe;
    Inputs inputs[2]; /* high and low */
    double period;
    size_t count;
    double t1[BATCH_LIMIT];

    double lengths[BATCH_PARTS];
    State targets[2];                       /* what the state heads for */
    double gaps[STORE_LIMIT][BATCH_PARTS];  /* the state less that, as each part begins */
    double moves[STORE_LIMIT][BATCH_PARTS]; /* and its change within the part */
} PeriodBatch;

/* Sets the first three members. Returns false unless the circuit is a plain filter whose poles are
 * well apart and well damped, as the sums below need to keep their digits. */
bool batch_begin(PeriodBatch *batch, Network *network, size_t probe);

/* Once the periods are filled in: moves `state` through them. */
void batch_run(PeriodBatch *batch, State *state);

/* The integrals of the probe and of its square. */
void batch_integrate(const PeriodBatch *batch, double *area, double *square_area);

/* Widens `range` to take in the probe, its turns included. */
void batch_widen(const PeriodBatch *batch, Range *range);
