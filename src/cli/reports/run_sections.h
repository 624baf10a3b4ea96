/* The parts of the printed report that only some scenarios have. */
#pragma once

#include "analysis/report.h"

enum { REPORT_VALUE_WIDTH = 15, REPORT_FIGURES = 6 };

void report_print_name(const char *name);
void report_print_intended(PeriodTiming intended, const Periods *periods);
void report_print_serial(const Scenario *scenario);
void report_print_tracking(const Tracking *tracking);
void report_print_mapped(const Report *report);
void report_print_device(const Scenario *scenario);
void report_print_dimming(const Report *report);

void report_print_corners(const Corners *corners, const char *unit);
