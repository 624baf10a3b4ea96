/* The curve that is fitted to a series:
 *
 *     output(t) = offset + gain · (the drive through the filter)(t) + (what is left of the start)
 *
 * Gain, offset and start enter linearly, so for any τ and timing their best values follow at once.
 * Only those two are searched for (variable projection: Golub and Pereyra, 1973). */
#pragma once

#include <complex.h>

#include "base/error.h"
#include "base/range.h"
#include "circuit/circuit.h"

enum { DRIVE_OWN_EDGE_LIMIT = 24 };

typedef enum {
    DRIVE_MEASURED, /* the series' input */
    DRIVE_PERIODIC,
    DRIVE_PATTERN, /* known edges, which may be moved as a whole */
    DRIVE_EDGES,   /* a few edges, each at a time of its own */
} DriveKind;

typedef struct {
    DriveKind kind;
    Range levels; /* of all but a measured drive */
    bool starts_high;
    size_t edge_count;

    /* Measured. Where it jumps by more than `jump` between two samples, it does so this share of
     * the interval before the middle: for falls, and for rises. */
    double jump, early[2];

    double period, t1; /* of any drive that has them; else 0 */
    double rise;       /* periodic: the time of any rising edge */

    const double *pattern;       /* edge k is at (pattern[k] - shift) stretch, ... */
    double shift, stretch, trim; /* ... and `trim` later if it falls */
    bool pinned;                 /* those three are not to be fitted */

    double slip; /* if pinned, the edges may still move together by this many seconds */
    double edges[DRIVE_OWN_EDGE_LIMIT];
} Drive;

/* A circuit's modes: their rates times the slowest τ, and their shares of the output's step. A mode
 * that rings counts for two in the order, and its real part is its output. */
typedef struct {
    size_t order, count;
    double complex rate[STORE_LIMIT], share[STORE_LIMIT];
    double direct; /* the share that passes at once */
    double
        dc; /* all the shares together: 1; or -1 if it inverts, or 0 behind a coupling capacitor */
} FilterModes;

#define FILTER_ONE_STAGE ((FilterModes){1, 1, {1}, {1}, 0, 1})

/* Sets the modes, and τ in seconds. Fails for a circuit that is not one fixed, damped filter. */
bool filter_of(const Circuit *circuit, FilterModes *filter, double *tau, Error *error);

/* What a fitted gain is compared with, since the shares add up to ±1 or 0. */
static inline double nominal_gain(const Circuit *circuit)
{
    return circuit->dc_gain != 0 ? fabs(circuit->dc_gain) : 1;
}

typedef struct {
    Drive drive;
    FilterModes filter;
    double log_tau;
    bool steady; /* a periodic drive has been going on for ever, so the start is not free */
    bool
        feeds_through; /* some of the drive reaches the output unfiltered, as across the resistor */
    bool gain_assumed;

    /* Set by model_project. */
    double gain; /* 0 if the drive never moves */
    double offset, start, through;
    double rms;
} Model;

static inline double model_tau(const Model *model)
{
    return exp(model->log_tau);
}

/* Room to work in, for one series or any start of it. */
typedef struct {
    double *level;                 /* the drive at each sample */
    double *response;              /* to the drive less `centre`, from nothing */
    double *settling[STORE_LIMIT]; /* each mode's step response; one that rings has its imaginary
                                      part next */
    double *curve;
    double *residuals; /* 0 where a sample is not used */
    double centre;
} FitBuffers;

FitBuffers fit_buffers_make(size_t count, size_t order);
void fit_buffers_free(FitBuffers *buffers);
