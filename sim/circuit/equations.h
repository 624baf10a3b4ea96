/* A circuit's state equations, for one setting of its pins' resistances:
 *
 *     x' = A x + B u,    probes = C x + D u.
 *
 * The state x is the capacitors' voltages and the inductors' currents, less any that others fix, as
 * for two capacitors in parallel. It does not jump at an edge. The inputs u are the pins' voltages,
 * and then a 1, which carries the supplies. */
#pragma once

#include "base/error.h"
#include "circuit/circuit.h"
#include "circuit/matrix.h"

/* The probes are each node's voltage, each store's voltage or current, and last the current out of
 * the first pin. */
typedef struct {
    Matrix slopes;      /* [A | B] */
    Matrix probes;      /* [C | D] */
    Matrix from_stores; /* x from the stores' values, keeping charge and flux if they disagree */
    double inductances[STORE_LIMIT]; /* for each entry of x; 0 where that is a voltage */
} Equations;

/* `resistances` has one for each pin. The error names the part or node that makes it unsolvable. */
bool equations_make(const Circuit *circuit, const double *resistances, Equations *equations,
                    Error *error);
void equations_free(Equations *equations);

/* Whether it has one solution with its capacitors open and its inductors shorted. If not, it has a
 * pole at zero, as an integrator does. */
bool equations_have_dc(const Circuit *circuit, const double *resistances);

/* An op-amp whose output raises its + input above its − input, so that a real one would latch; or
 * NULL. */
const Part *equations_find_latch(const Circuit *circuit, const double *resistances);
