/* Where each part of a scene goes. Everything scales with the canvas, so it is sharp on any. */
#pragma once

#include "draw/scene.h"

typedef struct {
    double scale; /* 1 at 1920 by 1080 */
    Font title_font, value_font, caption_font, label_font;
    double trace_width, rule_width;

    Box title, legend, readouts, caption, hint;
    Box lanes[SCENE_LANE_LIMIT];
    Box axes[SCENE_LANE_LIMIT]; /* beneath the lanes that have one */
    double margin;
} Layout;

/* How many columns a scene needs on a canvas of this size. */
size_t layout_columns(double width, double height);

Layout layout_make(double width, double height, const Scene *scene);

/* The height on the canvas of `value` in a lane that lies in `box`. */
static inline double lane_y(const Lane *lane, Box box, double value)
{
    const double share = (lane->shown.max - value) / range_width(lane->shown);
    return box.y + clamp(share, -1, 2) * box.height; /* cairo's coordinates are only 24 bits */
}
