/* What the design command has worked out, for people and for programs. */
#pragma once

#include <cJSON.h>

#include "analysis/design.h"
#include "analysis/resolution.h"
#include "base/error.h"

/* Each number of RC stages, and then Sallen-Key filters of the second and third order. */
enum { DESIGN_KINDS = DESIGN_STAGE_LIMIT + 2 };

typedef struct {
    DutyScale scale; /* at the end: with the load on, and after any amplifier */

    double precision; /* volts; 0 unless the resolution was asked for */
    double tick;      /* seconds; 0 if not given */
    bool has_volts;
    double volts;
    Fraction nearest, coarsest;

    bool has_filter; /* one was asked for */
    DesignTarget target;
    Label band;
    double settle; /* the longest allowed */
    double cutoff; /* hertz; 0 unless that was asked for, in place of a ripple */
    Design designs[DESIGN_KINDS];
    const Design *best; /* NULL if none was found */
    bool met;
    Warnings advice;
} DesignResult;

void design_print(const DesignResult *result);
cJSON *design_json(const DesignResult *result);
