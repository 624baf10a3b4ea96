#include "draw/side_panel.h"

#include "draw/schematic.h"

static void draw_slider(const Canvas *canvas, const Layout *layout, const Slider *slider,
                        size_t index)
{
    const Box box = layout->sliders[index];
    const Font font = layout->label_font;
    const double y = box.y + 0.27 * box.height;
    Box track = layout_track(layout, index);
    const Point handle = {round(track.x + clamp(slider->place, 0, 1) * track.width),
                          track.y + track.height / 2};
    const double used = canvas_text(canvas, (TextStyle){font, INK_MUTED, ALIGN_LEFT, 0},
                                    (Point){box.x, y}, slider->name.text);
    canvas_text(
        canvas,
        (TextStyle){{font.size, true}, INK_TEXT, ALIGN_RIGHT, box.width - used - font.size / 2},
        (Point){box_right(box), y}, slider->value.text);
    canvas_fill(canvas, track, INK_FRAME, 1);
    track.width = handle.x - track.x;
    canvas_fill(canvas, track, INK_OUT, 1);
    canvas_disc(canvas, handle, 14 * layout->scale, INK_TEXT, 1);
}

void side_panel_draw(const Canvas *canvas, const Layout *layout, const Panel *panel)
{
    schematic_draw(canvas, layout, &panel->schematic);
    for (size_t i = 0; i < panel->slider_count; i++)
        draw_slider(canvas, layout, &panel->sliders[i], i);
}
