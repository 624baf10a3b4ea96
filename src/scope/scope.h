/* The oscilloscope, with no window: a plain state, the things that a user can do to it, and the
 * scene that it makes. */
#pragma once

#include "scope/subject.h"

typedef struct {
    Subject *subject;
    Frame frame;
    Display display;
    double volts; /* a division; 0 to follow the signal */
    bool running;
    bool from_the_start; /* the user asked to see time pass from 0 */
    bool help, full_screen, quit;

    Label notice;
    double notice_left; /* seconds */
    double readout_age; /* seconds */
    double lag;         /* real seconds for which the subject has been behind */
    bool complete;      /* the scene is all there */
    bool interactive;
    Scene scene;
} Scope;

/* Takes over the subject. */
Scope scope_open(Subject *subject, bool interactive);
void scope_close(Scope *scope);

/* Lets real time pass, and brings the scene up to date. */
void scope_tick(Scope *scope, double seconds, size_t columns);

/* Stops, with exactly these times across the screen. */
void scope_show(Scope *scope, Range times);

/* Completes the scene with no time passing, for a figure. */
bool scope_finish(Scope *scope, size_t columns, const Progress *progress, Error *error);

/* Chooses the timebase, volts and layout as on opening. */
void scope_autoset(Scope *scope);

/* Keeps the middle of the screen in place if the scope is stopped. */
void scope_set_span(Scope *scope, double span);

/* Shows a few words in place of the status, for a moment. */
void scope_notify(Scope *scope, Label notice);
