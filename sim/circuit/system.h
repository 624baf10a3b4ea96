/* A circuit's modes for one setting of its pins' resistances, and how they move under a constant
 * drive. */
#pragma once

#include "circuit/curve.h"
#include "circuit/equations.h"

/* The modes' coordinates. For one RC stage, y[0] is the capacitor's voltage. */
typedef struct {
    double y[STORE_LIMIT];
} State;

/* The pins' voltages, and then 1 for the supplies. All zeros leaves the circuit to itself. */
typedef struct {
    double u[PIN_LIMIT + 1];
} Inputs;

typedef struct {
    Equations equations;
    ModeList modes;
    size_t order, inputs;
    double *drive;       /* order × inputs: what each input adds to each coordinate's slope */
    double *shapes;      /* a row of order + inputs for each probe */
    double *from_stores; /* order × stores */
    bool has_dc;         /* it has no pole at zero */
    bool decays;         /* every mode dies away */
} System;

/* Takes over the equations. Returns NULL for an unstable circuit, or one that cannot be taken
 * apart. */
System *system_make(Equations *equations, bool has_dc, Error *error);
void system_free(System *system);

double system_probe(const System *system, size_t probe, const State *state, const Inputs *inputs);

/* The state that has these values in the stores. */
State system_state_of(const System *system, const double *stores);

/* Solves `length` seconds from `state`. Adds the state's change to `change`, which may be `state`
 * itself, and describes the probe on the way. Either of `change` and `curve` may be NULL. */
void system_relax(const System *system, const State *state, const Inputs *inputs, double length,
                  State *change, size_t probe, Curve *curve);

/* Entry `index` of a mode, from coordinates. */
static inline double complex mode_entry(const Mode *mode, const double *coordinates, size_t index)
{
    const double *entry = coordinates + mode->first + (mode->rings ? 2 * index : index);
    return CMPLX(entry[0], mode->rings ? entry[1] : 0);
}

/* The probe is the real part of this times the entry, summed over all the modes' entries. */
static inline double complex system_weight(const System *system, size_t probe, const Mode *mode,
                                           size_t index)
{
    return conj(mode_entry(mode, system->shapes + probe * (system->order + system->inputs), index));
}
