/* How well the output follows the level that a script asks for. */
#pragma once

#include "base/progress.h"
#include "circuit/engine.h"

enum { TRACKING_HOLD_LIMIT = 100 };

typedef struct {
    double volts;
    Range times;
    double settled;   /* after how long it stays within the band, ripple and all; NaN if never */
    double end_error; /* the worst in its last period */
} Hold;

typedef struct {
    double band; /* volts to either side */
    double rms, worst;
    double pin_rms;                  /* of the pin itself, as with no capacitor */
    Hold holds[TRACKING_HOLD_LIMIT]; /* the first that lie wholly in the window */
    size_t hold_count;
    bool abandoned; /* the script has too many steps to a period, and there are no figures */
} Tracking;

/* The engine is at time 0, and its source is PWM with a script. Holds are measured exactly. The
 * error from a level that moves is taken by Simpson's rule within each piece. */
bool tracking_measure(Engine engine, Range window, double band, const Progress *progress,
                      Tracking *tracking, Error *error);
