#include "draw/paint.h"

#include "draw/axes.h"
#include "draw/panels.h"
#include "draw/plot.h"

static void paint_lane(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t index)
{
    const Lane *lane = &scene->lanes[index];
    const Marks *marks = &scene->marks;
    const bool marked = marks->kind && marks->lane == index;
    const Box box = layout->lanes[index];
    cairo_save(canvas->cairo);
    cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
    cairo_clip(canvas->cairo);

    if (marked) {
        const double top = lane_y(lane, box, marks->band.max);
        const double bottom = lane_y(lane, box, marks->band.min);
        panels_draw_band(canvas, layout, (Box){box.x, top, box.width, bottom - top}, marks->kind);
    }
    for (size_t i = 0; i < scene->plot_count; i++)
        if (scene->plots[i].lane == index)
            plot_draw(canvas, layout, scene, &scene->plots[i]);
    if (marked)
        panels_draw_mean(canvas, layout, (Point){box.x, lane_y(lane, box, marks->mean)}, box.width);
    const double em = layout->label_font.size;
    canvas_text(canvas, (TextStyle){{round(0.9 * em), false}, INK_MUTED, ALIGN_LEFT, box.width},
                (Point){box.x + 0.4 * em, box.y + 0.65 * em}, lane->note.text);
    cairo_restore(canvas->cairo);
}

void paint_scene(const Canvas *canvas, const Scene *scene)
{
    const Layout layout = layout_make(canvas->width, canvas->height, scene);
    canvas_fill(canvas, (Box){0, 0, canvas->width, canvas->height}, INK_BACKGROUND, 1);
    axes_draw(canvas, &layout, scene);
    for (size_t i = 0; i < scene->lane_count; i++)
        paint_lane(canvas, &layout, scene, i);
    panels_draw(canvas, &layout, scene);
    if (scene->help)
        panels_draw_help(canvas, &layout, scene);
}
