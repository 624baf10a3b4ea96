/* The curve that is fitted to a series:
 *
 *     output(t) = offset + gain · (the drive through the filter)(t) + (what is left of the start)
 *
 * Gain, offset and start enter linearly, so for any τ and timing their best values follow at once.
 * Only those two are searched for (variable projection: Golub and Pereyra, 1973). */
#pragma once

#include "base/range.h"
#include "circuit/ladder.h"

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

/* A ladder's modes: their rates over the slowest one's, and their shares of the output. */
typedef struct {
    size_t order;
    double rate[LADDER_STAGE_LIMIT], share[LADDER_STAGE_LIMIT];
} FilterModes;

#define FILTER_ONE_STAGE ((FilterModes){1, {1}, {1}})

FilterModes filter_of(const Ladder *ladder);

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
    double *level;                        /* the drive at each sample */
    double *response;                     /* to the drive less `centre`, from nothing */
    double *settling[LADDER_STAGE_LIMIT]; /* each mode's step response */
    double *curve;
    double *residuals; /* 0 where a sample is not used */
    double centre;
} FitBuffers;

FitBuffers fit_buffers_make(size_t count, size_t order);
void fit_buffers_free(FitBuffers *buffers);
