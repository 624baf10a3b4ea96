/* The scope's horizontal system: which stretch of time is on the screen. */
#pragma once

#include "scope/state.h"

#define TIMEBASE_LEAD 0.05 /* the trigger's usual place */

/* Sets the frame as the scope opens. */
void timebase_open(Scope *scope);

/* Lets real time pass, and moves the frame to suit. */
void timebase_pass(Scope *scope, double seconds);

/* Stops, with exactly these times across the screen. */
void timebase_show(Scope *scope, Range times);

/* For a paused picture whose past has changed: hangs it on the nearest earlier trigger. */
void timebase_trigger_again(Scope *scope);

/* Sets the seconds across the screen. What is `about` that share of the way across stays in place.
 */
void timebase_zoom(Scope *scope, double span, double about);

/* As `about`: the trigger if that is on the screen, or else the middle. */
#define ABOUT_TRIGGER (-1.0)

/* To the next 1-2-5 value a division: longer for a positive direction. */
void timebase_step(Scope *scope, int direction, double about);

/* Looks later by a share of the screen. A triggered wave goes on running, and any other stops. */
void timebase_pan(Scope *scope, double share);

void timebase_set_mode(Scope *scope, TriggerMode mode);

/* "triggered", "rolling at ×1/10" */
Label timebase_status(const Scope *scope);
