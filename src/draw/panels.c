#include "draw/panels.h"

#include "draw/plot.h"

static Point left_of(Box box)
{
    return (Point){box.x, box.y + box.height / 2};
}

static Point right_of(Box box)
{
    return (Point){box_right(box), box.y + box.height / 2};
}

/* Long text gets smaller type before it is cut. */
static void draw_line_of_text(const Canvas *canvas, const Layout *layout, Box box, Font font,
                              const char *text)
{
    font = canvas_fit_font(canvas, font, layout->label_font.size, text, box.width);
    canvas_text(canvas, (TextStyle){font, INK_TEXT, ALIGN_LEFT, box.width}, left_of(box), text);
}

static void draw_title(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    Box box = layout->title;
    const TextStyle status = {layout->label_font, INK_MUTED, ALIGN_RIGHT, 0.6 * box.width};
    box.width -= canvas_text(canvas, status, right_of(box), scene->status.text) + layout->margin;
    draw_line_of_text(canvas, layout, box, layout->title_font, scene->title);
}

void panels_draw_mean(const Canvas *canvas, const Layout *layout, Point left, double length)
{
    const double width = greater(round(0.55 * layout->trace_width), 1);
    const Box line = {left.x, round(left.y - width / 2), length, width};
    canvas_fill(canvas, line, INK_SCREEN, 0.35); /* so that it shows on a solid band too */
    canvas_dashes(canvas, line, INK_TEXT);
}

void panels_draw_band(const Canvas *canvas, const Layout *layout, Box band, MarkKind kind)
{
    const double rule = layout->rule_width;
    const double top = round(band.y);
    const double bottom = round(box_bottom(band));
    if (kind == MARK_RIPPLE)
        canvas_fill(canvas, (Box){band.x, top, band.width, bottom - top}, INK_OUT, 0.1);
    canvas_fill(canvas, (Box){band.x, top - rule, band.width, rule}, INK_OUT, 0.7);
    canvas_fill(canvas, (Box){band.x, bottom, band.width, rule}, INK_OUT, 0.7);
}

/* Names the swatch that was just drawn, and moves on to where the next one goes. */
static void name_swatch(const Canvas *canvas, TextStyle style, Box *swatch, const char *name)
{
    const Point start = {box_right(*swatch) + 0.4 * style.font.size, left_of(*swatch).y};
    swatch->x = round(start.x + canvas_text(canvas, style, start, name) + 1.1 * style.font.size);
}

static void draw_legend(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    const Box box = layout->legend;
    const double em = layout->label_font.size;
    const TextStyle scales = {layout->label_font, INK_MUTED, ALIGN_RIGHT, box.width};
    const double end =
        box_right(box) - canvas_text(canvas, scales, right_of(box), scene_scales(scene).text);

    double entries = scene->marks.kind ? 2 : 0;
    for (size_t i = 0; i < scene->plot_count; i++)
        entries += scene->plots[i].name.text[0] != '\0';
    Box swatch = {box.x, round(left_of(box).y - 0.35 * em), round(1.4 * em), round(0.7 * em)};
    TextStyle style = {layout->label_font, INK_TEXT, ALIGN_LEFT, 0};
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++) {
        if (!plot->name.text[0])
            continue;
        const double width = round(plot_line_width(layout, plot->style));
        const Box line = {swatch.x, round(left_of(box).y - width / 2), swatch.width, width};
        if (plot->style == PLOT_DASHED)
            canvas_dashes(canvas, line, plot->ink);
        else
            canvas_fill(canvas, line, plot->ink, plot_opacity(plot->style));
        style.room = (end - swatch.x) / entries-- - swatch.width - em;
        name_swatch(canvas, style, &swatch, plot->name.text);
    }
    if (scene->marks.kind) {
        style.room = 0;
        panels_draw_mean(canvas, layout, left_of(swatch), swatch.width);
        name_swatch(canvas, style, &swatch, "mean");
        panels_draw_band(canvas, layout, swatch, scene->marks.kind);
        name_swatch(canvas, style, &swatch, scene->marks.kind == MARK_RIPPLE ? "ripple" : "range");
    }
}

/* Returns the total. */
static double measure_readouts(const Canvas *canvas, const Layout *layout, const Scene *scene,
                               Font font, double *widths)
{
    double total = 0;
    for (size_t i = 0; i < scene->readout_count; i++) {
        const Readout *readout = &scene->readouts[i];
        const double name = canvas_text_width(canvas, layout->label_font, readout->name.text);
        widths[i] = greater(lesser(name, layout->readouts.width / 4),
                            canvas_text_width(canvas, font, readout->value.text)) +
                    0.6 * font.size;
        total += widths[i];
    }
    return total;
}

/* They keep to even places, so that they do not shift as their values change, unless one is too
 * wide. */
static void draw_readouts(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    const Box box = layout->readouts;
    const double count = (double)scene->readout_count;
    const double pitch = box.width / greater(count, 4);
    double widths[SCENE_READOUT_LIMIT];
    Font font = layout->value_font;
    double total;
    while ((total = measure_readouts(canvas, layout, scene, font, widths)) > box.width &&
           font.size > layout->label_font.size)
        font.size = floor(0.93 * font.size);
    bool even = true;
    for (size_t i = 0; i < scene->readout_count; i++)
        even &= widths[i] - 0.3 * font.size <= pitch;

    double x = box.x;
    for (size_t i = 0; i < scene->readout_count; i++) {
        const Readout *readout = &scene->readouts[i];
        const double width = even ? pitch : widths[i] + (box.width - total) / count;
        const double room = width - 0.2 * font.size;
        canvas_text(canvas, (TextStyle){layout->label_font, INK_MUTED, ALIGN_LEFT, room},
                    (Point){x, box.y + 0.19 * box.height}, readout->name.text);
        canvas_text(canvas, (TextStyle){font, readout->ink, ALIGN_LEFT, room},
                    (Point){x, box.y + 0.63 * box.height}, readout->value.text);
        x += width;
    }
}

void panels_draw(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    draw_title(canvas, layout, scene);
    draw_legend(canvas, layout, scene);
    draw_readouts(canvas, layout, scene);
    if (scene->caption)
        draw_line_of_text(canvas, layout, layout->caption, layout->caption_font, scene->caption);
    canvas_text(canvas, (TextStyle){layout->label_font, INK_MUTED, ALIGN_LEFT, layout->hint.width},
                left_of(layout->hint), scene->hint.text);
}

void panels_draw_help(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    const Font font = layout->caption_font;
    const TextStyle keys = {{font.size, true}, INK_OUT, ALIGN_RIGHT, 0};
    const TextStyle action = {font, INK_TEXT, ALIGN_LEFT, 0};
    double keys_width = 0;
    double action_width = 0;
    size_t count = 0;
    for (const KeyHelp *row; (row = scene->help(count)); count++) {
        keys_width = greater(keys_width, canvas_text_width(canvas, keys.font, row->keys));
        action_width = greater(action_width, canvas_text_width(canvas, font, row->action));
    }
    const double pitch = round(1.6 * font.size);
    const double width = round(keys_width + action_width + 3 * pitch);
    const double height = pitch * (double)(count + 1);
    const Box box = {round((canvas->width - width) / 2), round((canvas->height - height) / 2),
                     width, height};
    canvas_fill(canvas, (Box){0, 0, canvas->width, canvas->height}, INK_BACKGROUND, 0.8);
    canvas_fill(canvas, box, INK_SCREEN, 1);
    canvas_outline(canvas, box, layout->rule_width, INK_FRAME);
    for (size_t i = 0; i < count; i++) {
        const Point at = {box.x + pitch + keys_width, box.y + pitch * (double)(i + 1)};
        canvas_text(canvas, keys, at, scene->help(i)->keys);
        canvas_text(canvas, action, (Point){at.x + pitch, at.y}, scene->help(i)->action);
    }
}
