/* What the design command has worked out, for people and for programs. */
#pragma once

#include <cJSON.h>

#include "analysis/design.h"
#include "analysis/resolution.h"
#include "base/error.h"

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
    Design designs[DESIGN_STAGE_LIMIT];
    const Design *best; /* NULL if none was found */
    bool met;
    Warnings advice;
} DesignResult;

void design_print(const DesignResult *result);
cJSON *design_json(const DesignResult *result);
