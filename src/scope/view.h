/* A view is what the scope's probes are on. The scope knows nothing more of it than this. */
#pragma once

#include "draw/scene.h"
#include "scenario/scenario.h"
#include "json/json.h"

/* A screen that takes this many real seconds to fill rolls, and a quicker one triggers. */
#define VIEW_ROLL_TIME 2.0

typedef enum {
    KNOB_DUTY,
    KNOB_FREQUENCY,
    KNOB_R,
    KNOB_C,
    KNOB_L,
    KNOB_RELAXATION,
    KNOB_PART, /* and one more for each further value, in the order of circuit_value */
    KNOB_COUNT = KNOB_PART + PART_LIMIT
} Knob;

typedef struct {
    bool present;
    double value;
    Range travel;   /* of its slider, which a typed value may go beyond */
    double bins;    /* of a duty; 0 for any */
    bool is_hidden; /* it can be typed, but has no slider */
    PartKind kind;  /* of a single part */
    char name[NAME_SIZE];
    bool is_fine; /* a part takes any value, and not just those that can be bought */
} KnobState;

/* What the user has asked to see. A view leaves out whatever it has not got. */
typedef struct {
    ViewLayout layout;
    ViewExtras extras;
    unsigned measurements;    /* a bit for each Measurement */
    bool other_pins, plotter; /* of a sketch: its pins that move, and the numbers that it prints */
    bool paused;              /* time stands still, so nothing of an earlier picture may remain */
    bool beam;                /* mark the present instant, ... */
    bool looks_ahead;         /* ... and show the rest of the frame as it would go on */
} Display;

typedef struct {
    bool on_output; /* where that crosses the middle of its range; or else on the pin */
    bool falling;
    bool strict;    /* only a true edge will do, and not the mere start of a period or a cycle */
    bool has_level; /* for the output, in place of the middle */
    double level;
} Trigger;

typedef struct View View;

typedef struct {
    /* Fills in the lanes, plots, marks and readouts for the scene's frame. The work is bounded:
     * false means that the scene is only partly there, and that another call will add to it. */
    bool (*describe)(View *view, const Display *display, Scene *scene);
    void (*free)(View *view);

    /* These two are NULL for a view with no knobs. The first refuses a value that would make the
     * circuit unstable. The second brings a copy of the scenario's document into line with them. */
    bool (*set)(View *view, Knob knob, double value);
    void (*record)(const View *view, cJSON *json);

    /* The rest are NULL for a view that is only a record. */

    /* The latest instant within `when` that the trigger would fire on, given that `span` seconds
     * are to be seen; NaN if there is none. */
    double (*trigger)(View *view, Trigger trigger, Range when, double span);
    void (*restart)(View *view);

    /* Makes the past as it would have been with the knobs as they are now. */
    void (*redo)(View *view);
    /* The next samples of its sound, from about the present on. */
    void (*listen)(View *view, float *samples, size_t count);
} ViewKind;

struct View {
    const ViewKind *kind;
    const Scenario *scenario; /* of a simulation; otherwise NULL */
    Range known; /* the times that can be shown; the scope raises `max` as time passes */
    double end;  /* where time stops; INFINITY if it never does */
    bool settled_on_opening; /* a rolling screen need not begin with time 0 */
    double pace;   /* the most simulated seconds that can be worked out in a real one, roughly */
    double period; /* 0 for a record */
    double home_span;
    Range spans; /* how far it makes sense to zoom */
    KnobState knobs[KNOB_COUNT];
    bool turned;           /* a knob has moved since the scope last looked */
    const char *driver;    /* what sets the timing, where no knob does: "script" */
    ViewSettings settings; /* with a speed, unless it is only a record */
};

/* As the scenario asks, or else as suits the signal. */
static inline double view_usual_span(const View *view)
{
    return view->settings.timebase > 0 ? SCENE_DIVISIONS * view->settings.timebase
                                       : view->home_span;
}

/* A view that is all there from the start. */
static inline View view_of_record(const ViewKind *kind, Range times)
{
    if (range_is_empty(times))
        times = (Range){0, 0};
    if (range_width(times) <= 1e-9 * fabs(times.min) + 1e-18) /* a lone sample */
        times.max += greater(1e-6 * fabs(times.min), 1e-6);
    const double span = range_width(times);
    return (View){kind,
                  NULL,
                  times,
                  times.max,
                  .home_span = span,
                  .spans = {1e-9 * span, span},
                  .driver = "capture"};
}
