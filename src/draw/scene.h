/* A scene says what the scope shows, in plain data. The window and every figure draw one. */
#pragma once

#include "base/range.h"
#include "base/text.h"
#include "circuit/circuit.h"
#include "draw/theme.h"
#include "draw/widgets.h"

enum {
    SCENE_COLUMN_LIMIT = 8192,
    SCENE_LANE_LIMIT = 8,
    SCENE_PLOT_LIMIT = 32,
    SCENE_READOUT_LIMIT = 5,
    SCENE_SLIDER_LIMIT = 8,
    SCENE_STAGE_LIMIT = 3, /* in the schematic */
    SCENE_DIVISIONS = 10,  /* across the screen */
};

/* All that a signal does within one column of pixels, so that nothing aliases. */
typedef struct {
    Range range;  /* empty where there is no signal */
    double edges; /* of a logic signal */
} Column;

#define COLUMN_BLANK ((Column){RANGE_EMPTY, 0})

typedef enum {
    PLOT_WAVE,
    PLOT_BOLD,
    PLOT_THIN,
    PLOT_PALE,
    PLOT_GHOST,
    PLOT_DASHED,
    PLOT_LOGIC
} PlotStyle;

typedef struct {
    Label name; /* for the legend, which leaves out a plot that has none */
    Ink ink;
    PlotStyle style;
    size_t lane;
    const Column *columns;
    Range levels; /* of a logic signal */
} Plot;

/* What runs across a lane, where that is not the frame's time. */
typedef struct {
    Range range;      /* all zeros for the frame's time */
    bool logarithmic; /* the range is of powers of ten */
    Label unit, name;
} Axis;

static inline bool axis_is_time(const Axis *axis)
{
    return axis->range.min == axis->range.max;
}

/* A strip of the screen with a vertical axis of its own. */
typedef struct {
    double weight; /* its share of the height */
    Label unit;
    Label name;       /* a lane with a name shows it in place of an axis */
    Label note;       /* in its corner */
    bool ticked;      /* it has a scale, although it cannot be zoomed */
    bool logarithmic; /* its values are powers of ten */
    Axis axis;

    Range content; /* what ought to be in view */
    Range focus;   /* what to keep in the middle when the user zooms in; empty if they cannot */
    bool fixed;    /* the content is known to stay as it is, so it may fill the lane */

    bool unfinished; /* more of the content is to come, so the scale must not close in on it */

    double origin; /* the value that its axis calls 0 */
    Range shown;
    double division; /* 0 to mark only the two ends of the content */
} Lane;

typedef enum {
    MARK_NONE,
    MARK_RIPPLE, /* of one period, which is shaded */
    MARK_RANGE,  /* of a longer stretch, which is only ruled */
} MarkKind;

/* The output's mean and the band that it moves in. */
typedef struct {
    MarkKind kind;
    size_t lane;
    double mean;
    Range band;
} Marks;

typedef struct {
    Label name, value;
    Ink ink;
} Readout;

/* The stretch of time across the screen. */
typedef struct {
    double from, span;
    double zero; /* the time that the axis calls 0 */
    size_t columns;
} Frame;

/* One period's t1 and t2, to be marked on a logic plot. All zeros for none. */
typedef struct {
    double start, t1, t2;
    size_t plot;
} PulseMarks;

/* The present instant, in slow motion. What lies ahead of it is veiled. */
typedef struct {
    bool shown;
    double time, value;
    size_t lane;
} Beam;

typedef enum { CURSORS_TIME, CURSORS_VALUE, CURSOR_PAIRS } CursorPair;

/* Places are shares of the screen's width from the left, and of the lane's height from the top. */
typedef struct {
    bool shown[CURSOR_PAIRS];
    double places[CURSOR_PAIRS][2];
    size_t chosen; /* 0 to 3, as the places lie in memory */
    size_t lane;
} Cursors;

typedef enum {
    SCHEMATIC_NONE,
    SCHEMATIC_FILTER,
    SCHEMATIC_LED,
    SCHEMATIC_FAN,
    SCHEMATIC_WHEEL
} SchematicKind;

typedef struct {
    SchematicKind kind;
    size_t stage_count; /* of which the first few and the last are drawn */
    Stage stages[SCENE_STAGE_LIMIT];
    bool has_amplifier;
    bool is_instant; /* it shows one moment, with its currents, and not an average */
    bool high;
    double charges[SCENE_STAGE_LIMIT]; /* from 0 to 1; for a device, the first is its level */
    int trends[SCENE_STAGE_LIMIT]; /* 1 while that capacitor charges, and -1 while it discharges */
    double load;
    double turns; /* that a fan or wheel has made */
    Label state;
} Schematic;

/* A circuit that is a list of parts has none: its sliders name them. */
Schematic schematic_of(const Circuit *circuit);

typedef struct {
    Label name, value;
    double place; /* from 0 to 1 */
} Slider;

typedef struct {
    bool shown;
    Schematic schematic;
    Slider sliders[SCENE_SLIDER_LIMIT];
    size_t slider_count;
} Panel;

/* What lies to the right of the screen. A dock is a dialog that leaves the wave in sight. */
typedef enum { SIDE_NOTHING, SIDE_PANEL, SIDE_DOCK } Side;

/* Of the output, for the measurements that the user may choose. NaN where one is not known. */
typedef struct {
    bool known;
    Range range;
    double rms, frequency, duty;
} Measures;

/* A slide of text or a picture, which takes the place of the screen. */
typedef struct {
    const char *text;         /* lines; or NULL */
    cairo_surface_t *picture; /* or NULL */
} Page;

/* Where the output has to cross, for a trigger on it. */
typedef struct {
    bool shown;
    double value;
} TriggerLevel;

typedef struct {
    const char *title;
    const char *caption;  /* or NULL */
    bool caption_is_news; /* and so gives way to no other */
    const char *alert;    /* over the screen; or NULL */
    Label status, counter;
    bool live;  /* time is passing */
    bool blank; /* nothing at all is shown */
    bool is_settling;
    const char *notes; /* the speaker's, which go under a handout's page; or NULL */
    Page page;

    /* Only the window has these. */
    bool has_bar, has_dock;
    const Widgets *widgets; /* or NULL */

    Frame frame;
    Lane lanes[SCENE_LANE_LIMIT];
    size_t lane_count;
    bool stacked;
    Plot plots[SCENE_PLOT_LIMIT];
    size_t plot_count;
    Marks marks;
    PulseMarks pulse;
    Beam beam;
    TriggerLevel trigger;
    Measures measures;
    Cursors cursors;
    Panel panel;
    Readout readouts[SCENE_READOUT_LIMIT];
    size_t readout_count;
} Scene;

static inline Side scene_side(const Scene *scene)
{
    if (scene->has_dock)
        return SIDE_DOCK;
    return scene->panel.shown ? SIDE_PANEL : SIDE_NOTHING;
}

/* The output's trace; or NULL. */
const Plot *scene_main_plot(const Scene *scene);

/* The time between grid lines: a 1-2-5 value near a tenth of the span. */
double frame_division(const Frame *frame);

static inline double frame_column_time(const Frame *frame)
{
    return frame->span / (double)frame->columns;
}

static inline Frame axis_frame(const Axis *axis, size_t columns)
{
    return (Frame){axis->range.min, range_width(axis->range), .columns = columns};
}

/* Whether a lane has its axis labelled beneath it, as the last of a row of alike ones does. */
static inline bool scene_lane_ends_axis(const Scene *scene, size_t lane)
{
    return lane + 1 == scene->lane_count ||
           axis_is_time(&scene->lanes[lane].axis) != axis_is_time(&scene->lanes[lane + 1].axis);
}

/* The last lane that can be zoomed, which is the output's; or else the first. */
size_t scene_main_lane(const Scene *scene);

void scene_add_readout(Scene *scene, const char *name, Label value, Ink ink);

/* "1 V/div, 200 µs/div"; only the time if no one lane has the volts that matter. With no
 * time axis, the name of the one that there is. */
Label scene_scales(const Scene *scene);

/* A new string: what it shows and how, in a line. */
char *scene_in_words(const Scene *scene);

/* Scenes that would look alike have the same digest, so the second need not be drawn. */
uint64_t scene_digest(const Scene *scene);
