/* A scene says what the scope shows, in plain data. The window and every figure draw one. */
#pragma once

#include "base/range.h"
#include "draw/canvas.h"

enum {
    SCENE_COLUMN_LIMIT = 8192,
    SCENE_LANE_LIMIT = 8,
    SCENE_PLOT_LIMIT = 32,
    SCENE_READOUT_LIMIT = 5,
    SCENE_DIVISIONS = 10, /* across the screen */
};

/* All that a signal does within one column of pixels, so that nothing aliases. */
typedef struct {
    Range range;  /* empty where there is no signal */
    double edges; /* of a logic signal */
} Column;

#define COLUMN_BLANK ((Column){RANGE_EMPTY, 0})

typedef enum { PLOT_WAVE, PLOT_BOLD, PLOT_THIN, PLOT_PALE, PLOT_DASHED, PLOT_LOGIC } PlotStyle;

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

typedef struct {
    const char *keys, *action;
} KeyHelp;

typedef struct {
    const char *title;
    const char *caption; /* or NULL */
    Label status;
    Label hint;                           /* a line at the foot, which only the window has */
    const KeyHelp *(*help)(size_t index); /* lists the keys, ending in NULL; or is NULL */

    Frame frame;
    Lane lanes[SCENE_LANE_LIMIT];
    size_t lane_count;
    bool stacked;
    Plot plots[SCENE_PLOT_LIMIT];
    size_t plot_count;
    Marks marks;
    Readout readouts[SCENE_READOUT_LIMIT];
    size_t readout_count;
} Scene;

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

void scene_add_readout(Scene *scene, const char *name, Label value, Ink ink);

/* "1 V/div, 200 µs/div"; only the time if no one lane has the volts that matter. With no
 * time axis, the name of the one that there is. */
Label scene_scales(const Scene *scene);

/* Scenes that would look alike have the same digest, so the second need not be drawn. */
uint64_t scene_digest(const Scene *scene);
