/* The oscilloscope, with no window: a plain state, the things that a user can do to it, and the
 * scene that it makes. */
#pragma once

#include "scope/state.h"

/* Takes over the view. */
Scope scope_open(View *view, bool interactive);
void scope_close(Scope *scope);

/* Lets real time pass, and brings the scene up to date for a canvas of that size. */
void scope_tick(Scope *scope, double seconds, double width, double height);

/* Completes the scene with no time passing, for a figure. */
bool scope_finish(Scope *scope, double width, double height, const Progress *progress,
                  Error *error);

/* Chooses the timebase, volts and layout as on opening. */
void scope_autoset(Scope *scope);

/* Has the lanes' scales chosen afresh, for when what is in them has changed. */
void scope_refit(Scope *scope);

/* The settings that would open it as it is now. */
ViewSettings scope_settings(const Scope *scope);

/* Shows a few words in place of the status, for a moment. */
void scope_notify(Scope *scope, Label notice);
