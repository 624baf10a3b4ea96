/* The results of a run, for people and for programs. */
#pragma once

#include "analysis/mapped.h"
#include "analysis/tracking.h"
#include "scenario/scenario.h"

typedef struct {
    const Scenario *scenario;
    Run run;
    Mapped mapped;    /* if there is a mapping */
    bool part_period; /* fixed PWM was measured over a time that is not whole periods */
    bool tracked;
    Tracking tracking;
} Report;

/* Runs the scenario, and adds to its warnings. */
bool report_make(Scenario *scenario, Range window, const Progress *progress, Report *report,
                 Error *error);

/* For an LED. */
Dimming report_dimming(const Report *report);

void report_print(const Report *report);
cJSON *report_json(const Report *report);

/* The parts of report_print. */

enum { REPORT_VALUE_WIDTH = 15, REPORT_FIGURES = 6 };

void report_print_name(const char *name);
void report_print_intended(PeriodTiming intended, const Periods *periods);
void report_print_serial(const Scenario *scenario);
void report_print_tracking(const Tracking *tracking);
void report_print_mapped(const Report *report);
void report_print_device(const Scenario *scenario);
void report_print_dimming(const Report *report);
