#include "draw/layout.h"

/* These lengths are for a scale of 1. */
enum {
    MARGIN = 44,
    AXIS_WIDTH = 156,
    PANEL_WIDTH = 400,
    DOCK_WIDTH = 640,
    BAR_HEIGHT = 52,
    SLIDER_HEIGHT = 88,
    LEAST_SLIDER_HEIGHT = 72,
    SCHEMATIC_HEIGHT = 270,
    LANE_GAP = 18,
    AXIS_HEIGHT = 58
};

/* A canvas squarer than 3:2 gets smaller type, for the sake of the row of readouts. */
static double scale_of(double width, double height)
{
    return lesser(width / 1560, height / 1080);
}

size_t layout_columns(double width, double height, Side side)
{
    static const double widths[] = {
        [SIDE_PANEL] = PANEL_WIDTH + MARGIN, [SIDE_DOCK] = DOCK_WIDTH + MARGIN};
    const double columns =
        width - (2 * MARGIN + AXIS_WIDTH + widths[side]) * scale_of(width, height);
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

static void share_out_panel(Layout *layout, Box rest, const Panel *panel)
{
    const double room = panel->schematic.kind == SCHEMATIC_NONE
                            ? rest.height
                            : rest.height - SCHEMATIC_HEIGHT * layout->scale;
    const double height =
        floor(clamp(room / greater((double)panel->slider_count, 1),
                    LEAST_SLIDER_HEIGHT * layout->scale, SLIDER_HEIGHT * layout->scale));
    for (size_t i = panel->slider_count; i-- > 0;)
        layout->sliders[i] = take_bottom(&rest, height);
    layout->schematic = rest;
}

static double caption_height(const Canvas *canvas, const Layout *layout, double width,
                             const char *caption)
{
    const Font font = layout->label_font;
    const size_t lines =
        caption ? canvas_line_count(canvas, font, width, caption, LAYOUT_CAPTION_LINES) : 0;
    return lines == 0 ? 0 : 60 * layout->scale + (double)(lines - 1) * CANVAS_LEADING * font.size;
}

Layout layout_make(const Canvas *canvas, const Scene *scene)
{
    /* For the back row, no text is under a fortieth of the height and no trace under a 300th; but a
     * window that is taller than any screen has no room for that. */
    const double scale = scale_of(canvas->width, canvas->height);
    const double height = lesser(canvas->height, canvas->width / 1.25);
    Layout layout = {
        .scale = scale,
        .title_font = {round(52 * scale), true},
        .value_font = {round(lesser(62 * scale, canvas->width / 28)), true},
        .caption_font = {round(36 * scale), false},
        .label_font = {greater(round(30 * scale), ceil(height / 40)), false},
        .trace_width = greater(6 * scale, 2),
        .least_trace_width = ceil(height / 300),
        .rule_width = greater(round(1.6 * scale), 1),
        .margin = round(MARGIN * scale),
    };
    Box rest = {layout.margin, 0, canvas->width - 2 * layout.margin, canvas->height};
    layout.bar = take_top(&rest, (scene->has_bar ? BAR_HEIGHT : 14) * scale);
    /* The status comes and goes beside the title, which must not make the rest jump. */
    const Font least_title = {layout.label_font.size, true};
    layout.title_lines =
        canvas_line_count(canvas, least_title, 0.6 * rest.width, scene->title, 3) > 2 ? 3 : 2;
    layout.title = take_top(&rest, 82 * scale + (double)(layout.title_lines - 2) * CANVAS_LEADING *
                                                    least_title.size);
    take_bottom(&rest, 18 * scale);
    layout.caption =
        take_bottom(&rest, caption_height(canvas, &layout, rest.width, scene->caption));
    layout.readouts = take_bottom(&rest, scene->readout_count > 0 ? 134 * scale : 0);

    const Side side = scene_side(scene);
    const double panel_width = round((side == SIDE_DOCK ? DOCK_WIDTH : PANEL_WIDTH) * scale);
    const double right = box_right(rest) - (side ? panel_width + layout.margin : 0);
    const double columns = (double)layout_columns(canvas->width, canvas->height, side);
    layout.dock =
        (Box){box_right(rest) - panel_width, rest.y, panel_width, rest.height - round(8 * scale)};
    rest.width = side == SIDE_DOCK ? right - rest.x : rest.width;
    layout.page = rest;
    layout.legend = take_top(&rest, 56 * scale);
    if (scene->panel.shown)
        share_out_panel(
            &layout,
            (Box){box_right(rest) - panel_width, rest.y, panel_width, rest.height - 16 * scale},
            &scene->panel);
    share_out_lanes(&layout, (Box){right - columns, rest.y, columns, rest.height}, scene);
    return layout;
}
