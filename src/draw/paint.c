#include "draw/paint.h"

#include "draw/axes.h"
#include "draw/dialogs.h"
#include "draw/marks.h"
#include "draw/page.h"
#include "draw/panels.h"
#include "draw/plot.h"
#include "draw/side_panel.h"

static void paint_lane(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t lane)
{
    const Box box = layout->lanes[lane];
    cairo_save(canvas->cairo);
    cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
    cairo_clip(canvas->cairo);
    marks_draw_under(canvas, layout, scene, lane);
    for (int depth = 2; depth >= 0; depth--)
        for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++)
            if (plot->lane == lane &&
                2 * (plot->style == PLOT_GHOST) + (plot->style == PLOT_PALE) == depth)
                plot_draw(canvas, layout, scene, plot);
    marks_draw_over(canvas, layout, scene, lane);
    cairo_restore(canvas->cairo);
}

Layout paint_scene(const Canvas *canvas, const Scene *scene)
{
    const Layout layout = layout_make(canvas, scene);
    if (scene->blank) {
        cairo_set_source_rgb(canvas->cairo, 0, 0, 0);
        cairo_paint(canvas->cairo);
        return layout;
    }
    canvas_fill(canvas, (Box){0, 0, canvas->width, canvas->height}, INK_BACKGROUND, 1);
    page_draw(canvas, &layout, &scene->page);
    axes_draw(canvas, &layout, scene);
    for (size_t i = 0; i < scene->lane_count; i++)
        paint_lane(canvas, &layout, scene, i);
    panels_draw(canvas, &layout, scene);
    if (scene->panel.shown)
        side_panel_draw(canvas, &layout, &scene->panel);
    if (scene->alert)
        dialogs_draw_alert(canvas, &layout, scene->alert);
    if (scene->widgets)
        widgets_draw(canvas, layout.label_font, scene->widgets);
    return layout;
}
