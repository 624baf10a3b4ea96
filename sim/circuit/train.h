/* A train is any number of identical periods, measured in closed form.
 *
 * The wave is the periodic steady state plus a transient, which simply decays. So a billion periods
 * cost little more than one. */
#pragma once

#include "circuit/period.h"

typedef struct {
    Network *network;
    size_t probe;
    Period period;
    double count;
    State steady;    /* as a period begins */
    State transient; /* the state less that, as the train begins */
    State mean;      /* of the states as the periods begin */
} Train;

/* `change` is what the train does to `initial`. Returns false if it has no closed form: the circuit
 * has no steady state that it heads for, or it is switched and has not reached that yet. */
bool train_solve(Train *train, const StateMap *map, const State *initial, const State *change);

/* The means of the probe and of its square. */
void train_means(const Train *train, double *mean, double *mean_square);

/* Widens `range` to take in the probe over the whole train. */
void train_widen(const Train *train, Range *range);
