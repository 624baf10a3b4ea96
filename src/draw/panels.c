#include "draw/panels.h"

#include "draw/marks.h"
#include "draw/plot.h"

static Point left_of(Box box)
{
    return (Point){box.x, box.y + box.height / 2};
}

static Point right_of(Box box)
{
    return (Point){box_right(box), box.y + box.height / 2};
}

/* Long text gets smaller type, and then more lines. */
static void draw_fitted(const Canvas *canvas, const Layout *layout, Box box, Font font,
                        const char *text, size_t lines)
{
    font = canvas_fit_font(canvas, font, layout->label_font.size, text, box.width);
    canvas_paragraph(canvas, font, INK_TEXT, box, text, lines);
}

static void draw_title(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    Box box = layout->title;
    const double em = layout->label_font.size;
    const TextStyle style = {layout->label_font, INK_MUTED, ALIGN_RIGHT, 0.6 * box.width};
    box.width -= canvas_text(canvas, style, right_of(box), scene->status.text);
    if (scene->live && scene->status.text[0]) {
        canvas_disc(canvas, (Point){box_right(box) - 0.6 * em, right_of(box).y}, 0.27 * em,
                    INK_FOURTH, 1);
        box.width -= em;
    }
    box.width -= scene->counter.text[0] && scene->status.text[0] ? em : 0;
    box.width -= canvas_text(canvas, (TextStyle){style.font, INK_TEXT, ALIGN_RIGHT, 0},
                             right_of(box), scene->counter.text) +
                 em;
    draw_fitted(canvas, layout, box, layout->title_font, scene->title, layout->title_lines);
}

/* Names the swatch that was just drawn, and moves on to where the next one goes. */
static void name_swatch(const Canvas *canvas, TextStyle style, Box *swatch, const char *name)
{
    const Point start = {box_right(*swatch) + 0.4 * style.font.size, left_of(*swatch).y};
    swatch->x = round(start.x + canvas_text(canvas, style, start, name) + 1.1 * style.font.size);
}

/* With swatches of that length. */
static double legend_width(const Canvas *canvas, Font font, const Scene *scene, double swatch)
{
    double width = 0;
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++)
        width += plot->name.text[0]
                     ? swatch + 1.5 * font.size + canvas_text_width(canvas, font, plot->name.text)
                     : 0;
    return width;
}

/* When room is short the marks go unnamed, then the scales, and only then is a name cut. */
static void draw_legend(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    const Font font = layout->label_font;
    const Label scales = scene_scales(scene);
    Box box = layout->legend;
    Box swatch = {box.x, round(left_of(box).y - 0.35 * font.size), round(1.4 * font.size),
                  round(0.7 * font.size)};
    const double needed = legend_width(canvas, font, scene, swatch.width);
    const double with_scales = needed + canvas_text_width(canvas, font, scales.text);
    const double with_marks = with_scales + (scene->marks.kind ? 12 * font.size : 0);
    if (with_scales <= box.width)
        canvas_text(canvas, (TextStyle){font, INK_MUTED, ALIGN_RIGHT, 0}, right_of(box),
                    scales.text);
    if (with_marks <= box_right(box) - layout->lanes[0].x)
        swatch.x = layout->lanes[0].x;

    double entries = 0;
    for (size_t i = 0; i < scene->plot_count; i++)
        entries += scene->plots[i].name.text[0] != '\0';
    TextStyle style = {font, INK_TEXT, ALIGN_LEFT, 0};
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++) {
        if (!plot->name.text[0])
            continue;
        const double width = round(plot_line_width(layout, plot->style));
        const Box line = {swatch.x, round(left_of(box).y - width / 2), swatch.width, width};
        if (plot->style == PLOT_DASHED)
            canvas_dashes(canvas, line, plot->ink);
        else
            canvas_fill(canvas, line, plot->ink, plot_opacity(plot->style));
        if (needed > box.width + font.size)
            style.room = (box_right(box) - swatch.x) / entries-- - swatch.width - font.size;
        name_swatch(canvas, style, &swatch, plot->name.text);
    }
    if (scene->marks.kind && with_marks <= box.width) {
        marks_draw_mean(canvas, layout, left_of(swatch), swatch.width);
        name_swatch(canvas, style, &swatch, "mean");
        marks_draw_band(canvas, layout, swatch, scene->marks.kind);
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
        draw_fitted(canvas, layout, layout->caption, layout->caption_font, scene->caption,
                    LAYOUT_CAPTION_LINES);
}
