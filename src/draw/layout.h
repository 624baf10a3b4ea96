/* Where each part of a scene goes. Everything scales with the canvas, so it is sharp on any. */
#pragma once

#include "draw/canvas.h"
#include "draw/scene.h"

typedef struct {
    double scale; /* 1 at 1920 by 1080 */
    Font title_font, value_font, caption_font, label_font;
    double trace_width, least_trace_width, rule_width;

    Box title, legend, readouts, caption;
    Box bar, dock, page;
    Box lanes[SCENE_LANE_LIMIT];
    Box axes[SCENE_LANE_LIMIT]; /* beneath the lanes that have one */
    Box schematic, sliders[SCENE_SLIDER_LIMIT];
    size_t title_lines; /* that it has room for */
    double margin;
} Layout;

/* How many columns a scene needs on a canvas of this size. */
size_t layout_columns(double width, double height, Side side);

Layout layout_make(const Canvas *canvas, const Scene *scene);

enum { LAYOUT_CAPTION_LINES = 3 };

/* The line that a slider's handle runs along. */
static inline Box layout_track(const Layout *layout, size_t slider)
{
    const Box box = layout->sliders[slider];
    const double inset = 15 * layout->scale;
    return (Box){box.x + inset, round(box.y + 0.68 * box.height), box.width - 2 * inset,
                 round(6 * layout->scale)};
}

static inline double frame_x(const Frame *frame, Box box, double time)
{
    return box.x + clamp((time - frame->from) / frame->span, -1, 2) * box.width;
}

/* The height on the canvas of `value` in a lane that lies in `box`. */
static inline double lane_y(const Lane *lane, Box box, double value)
{
    const double share = (lane->shown.max - value) / range_width(lane->shown);
    return box.y + clamp(share, -1, 2) * box.height; /* cairo's coordinates are only 24 bits */
}
