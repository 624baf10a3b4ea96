/* What the design command has worked out, for people and for programs. */
#pragma once

#include <cJSON.h>

#include "analysis/advice.h"
#include "analysis/resolution.h"
#include "base/text.h"

typedef struct {
    DutyScale scale; /* at the end: with the load on, and after any amplifier */

    double precision;   /* NaN unless the resolution was asked for */
    double volts, tick; /* NaN where not given */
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
