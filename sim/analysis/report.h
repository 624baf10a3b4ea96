/* Everything that is measured in one run of a scenario. */
#pragma once

#include "analysis/corners.h"
#include "analysis/mapped.h"
#include "analysis/tracking.h"

typedef struct {
    const Scenario *scenario;
    Run run;
    Mapped mapped;    /* if there is a mapping */
    bool part_period; /* fixed PWM was measured over a time that is not whole periods */
    bool tracked;
    Tracking tracking;
    Corners corners; /* left for the caller to fill in */
} Report;

/* Runs the scenario, and adds to its warnings. */
bool report_make(Scenario *scenario, Range window, const Progress *progress, Report *report,
                 Error *error);

/* For an LED. */
Dimming report_dimming(const Report *report);
