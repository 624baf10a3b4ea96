#include "draw/layout.h"

/* These lengths are for a scale of 1. */
enum { MARGIN = 44, AXIS_WIDTH = 156, LANE_GAP = 18, AXIS_HEIGHT = 58 };

/* A canvas squarer than 3:2 gets smaller type, for the sake of the row of readouts. */
static double scale_of(double width, double height)
{
    return lesser(width / 1560, height / 1080);
}

size_t layout_columns(double width, double height)
{
    const double columns = width - (2 * MARGIN + AXIS_WIDTH) * scale_of(width, height);
    return (size_t)clamp(columns, 1, SCENE_COLUMN_LIMIT);
}

static Box take_top(Box *rest, double height)
{
    const Box top = {rest->x, rest->y, rest->width, round(height)};
    rest->y += top.height;
    rest->height -= top.height;
    return top;
}

static Box take_bottom(Box *rest, double height)
{
    rest->height -= round(height);
    return (Box){rest->x, box_bottom(*rest), rest->width, round(height)};
}

static void share_out_lanes(Layout *layout, Box screen, const Scene *scene)
{
    double weight_left = 0;
    double gaps[SCENE_LANE_LIMIT];
    double room = screen.height;
    for (size_t i = 0; i < scene->lane_count; i++) {
        weight_left += scene->lanes[i].weight;
        room -= gaps[i] =
            round((scene_lane_ends_axis(scene, i) ? AXIS_HEIGHT : LANE_GAP) * layout->scale);
    }
    for (size_t i = 0; i < scene->lane_count; i++) {
        layout->lanes[i] = take_top(&screen, room * scene->lanes[i].weight / weight_left);
        layout->axes[i] = take_top(&screen, gaps[i]);
        room -= layout->lanes[i].height;
        weight_left -= scene->lanes[i].weight;
    }
}

Layout layout_make(double width, double height, const Scene *scene)
{
    const double scale = scale_of(width, height);
    Layout layout = {
        .scale = scale,
        .title_font = {round(52 * scale), true},
        .value_font = {round(62 * scale), true},
        .caption_font = {round(36 * scale), false},
        .label_font = {round(30 * scale), false},
        .trace_width = greater(6 * scale, 2),
        .rule_width = greater(round(1.6 * scale), 1),
        .margin = round(MARGIN * scale),
    };
    Box rest = {layout.margin, 0, width - 2 * layout.margin, height};
    take_top(&rest, 18 * scale);
    layout.title = take_top(&rest, 76 * scale);
    take_bottom(&rest, 18 * scale);
    layout.hint = take_bottom(&rest, scene->hint.text[0] ? 44 * scale : 0);
    layout.caption = take_bottom(&rest, scene->caption ? 60 * scale : 0);
    layout.readouts = take_bottom(&rest, scene->readout_count > 0 ? 134 * scale : 0);

    const double columns = (double)layout_columns(width, height);
    rest.x += rest.width - columns;
    rest.width = columns;
    layout.legend = take_top(&rest, 58 * scale);
    share_out_lanes(&layout, rest, scene);
    return layout;
}
