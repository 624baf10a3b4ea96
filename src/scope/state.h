/* The scope's state, which scope.c, timebase.c and vertical.c all work on. */
#pragma once

#include "scope/trace_memory.h"
#include "scope/view.h"

typedef enum {
    TRIGGER_AUTO,   /* triggered if it can be; a slow screen rolls */
    TRIGGER_NORMAL, /* the last triggered picture stays until the next */
    TRIGGER_SINGLE, /* stops at the next */
    TRIGGER_ROLL,
    TRIGGER_MODE_COUNT,
} TriggerMode;

typedef struct {
    View *view;
    const char *title, *caption; /* in place of the view's own; or NULL */
    const char *notes;           /* or NULL */
    bool has_dock;
    Display display;

    Frame frame;
    TriggerMode mode;
    Trigger trigger;
    double lead;     /* the trigger's place, as a share of the screen from its left */
    double armed_at; /* no earlier trigger will do */
    bool waiting;    /* for one */
    bool running;
    double span_at_speed; /* to go back to after slow motion; or 0 */
    bool from_the_start;  /* the user asked to see time pass from 0 */

    double volts; /* a division; 0 to follow the signal */
    Range moved;  /* what the output's lane shows, once the user has moved it; or empty */
    Cursors cursors;
    TraceMemory *trace_memory;
    double hold_left; /* seconds for which the scales are still held, after a value has changed */
    double home_at_zoom; /* the view's home_span when the timebase was last chosen */
    uint64_t changes;    /* counts the turns of knobs */
    double turns;        /* of a fan */

    Label notice;
    double notice_left; /* seconds */
    double readout_age; /* seconds */
    double lag;         /* real seconds for which the view has been behind */
    bool complete;      /* the scene is all there */
    bool interactive;
    Scene scene;
} Scope;
