/* A train is any number of identical periods, solved in closed form.
 *
 * The wave is the periodic steady state plus a transient, and each mode of the transient simply
 * decays. So the state a billion periods on costs no more than the state one period on. */
#pragma once

#include "circuit/curve.h"
#include "source/edge.h"

typedef struct {
    const Ladder *ladder;
    PeriodTiming timing;
    double start, count;
    Modes initial;
    Modes steady; /* at the start of a period */
} Train;

/* The periodic steady state, `phase` seconds into a period. */
Modes ladder_steady_state(const Ladder *ladder, PeriodTiming timing, double phase);

Train train_make(const Ladder *ladder, PeriodTiming timing, const Modes *initial, double count);

/* The state after `periods` whole periods. */
Modes train_state(const Train *train, double periods);

/* The output less its steady state, over the whole train. It heads for zero. */
Curve train_transient(const Train *train);

/* The means of the output and of its square. */
void train_means(const Train *train, double *mean, double *mean_square);

/* Widens `range` to take in the output over the whole train. */
void train_widen(const Train *train, Range *range);
