/* A subject is what the scope's probes are on. The scope knows nothing more of it than this. */
#pragma once

#include "draw/scene.h"
#include "scenario/scenario.h"

typedef enum { KNOB_DUTY, KNOB_R, KNOB_C } Knob;

/* What the user has asked to see. A subject leaves out whatever it has not got. */
typedef struct {
    ViewLayout layout;
    bool theory;
} Display;

typedef struct Subject Subject;

typedef struct {
    /* Fills in the lanes, plots, marks and readouts for the scene's frame. The work is bounded:
     * false means that the scene is only partly there, and that another call will add to it. */
    bool (*describe)(Subject *subject, const Display *display, Scene *scene);
    void (*free)(Subject *subject);

    /* The rest may be NULL, and but for `turn` are so for a subject that is only a record. */

    /* The latest instant within `when` at which the signal starts its pattern afresh, given that
     * `span` seconds of it are to be seen; NaN if there is none. */
    double (*trigger)(const Subject *subject, Range when, double span);
    /* Returns a few words on what came of it. */
    Label (*turn)(Subject *subject, Knob knob, int clicks);
    void (*restart)(Subject *subject);
} SubjectKind;

struct Subject {
    const SubjectKind *kind;
    Range known; /* the times that can be shown; the scope raises `max` as time passes */
    double end;  /* where time stops; INFINITY if it never does */
    bool settled_on_opening; /* a rolling screen need not begin with time 0 */
    double home_span;
    Range spans; /* how far it makes sense to zoom */
    const char *knobs_hint;
    View view; /* with a speed, unless it is only a record */
};

/* A subject that is all there from the start. */
static inline Subject subject_of_record(const SubjectKind *kind, Range times)
{
    if (range_is_empty(times))
        times = (Range){0, 0};
    if (range_width(times) <= 1e-9 * fabs(times.min) + 1e-18) /* a lone sample */
        times.max += greater(1e-6 * fabs(times.min), 1e-6);
    const double span = range_width(times);
    return (Subject){
        kind, times, times.max, .home_span = span, .spans = {1e-9 * span, span}, .knobs_hint = ""};
}
