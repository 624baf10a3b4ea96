#include "draw/widgets.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const Canvas *canvas;
    Font font;
    double rule; /* the width of a border */
} Brush;

static Box inset(Box box, double across, double down)
{
    return (Box){round(box.x + across), round(box.y + down), round(box.width - 2 * across),
                 round(box.height - 2 * down)};
}

static Ink text_ink(const Widget *widget)
{
    if (widget->is_disabled)
        return INK_MUTED;
    return widget->ink ? widget->ink : INK_TEXT;
}

/* The text at the left of the box, and any aside at its right. */
static void draw_words(const Brush *brush, const Widget *widget, Box box, Font font)
{
    const double y = box.y + box.height / 2;
    const bool is_value = widget->kind == WIDGET_SLIDER;
    const TextStyle aside = {
        {font.size, is_value}, is_value ? INK_TEXT : INK_MUTED, ALIGN_RIGHT, 0};
    const double used =
        canvas_text(brush->canvas, aside, (Point){box_right(box), y}, widget->aside.text);
    const double room = box.width - used - (used > 0 ? font.size / 2 : 0) + 2;
    canvas_text(brush->canvas, (TextStyle){font, text_ink(widget), ALIGN_LEFT, room},
                (Point){box.x, y}, widget->text);
}

/* The caret stays in sight, however long the text is. */
static void draw_typing(const Brush *brush, const Widget *widget, Box box)
{
    char before[sizeof widget->text];
    const size_t caret = fewer(widget->caret, strlen(widget->text));
    const double room = box.width - (widget->text[caret] ? box.width / 4 : 0);
    const double y = box.y + box.height / 2;
    snprintf(before, sizeof before, "%.*s", (int)caret, widget->text);
    const char *text = before;
    while (*text &&
           ((*text & 0xc0) == 0x80 || canvas_text_width(brush->canvas, brush->font, text) > room))
        text++;
    const double width = canvas_text(
        brush->canvas, (TextStyle){brush->font, INK_TEXT, ALIGN_LEFT, 0}, (Point){box.x, y}, text);
    canvas_text(brush->canvas, (TextStyle){brush->font, INK_TEXT, ALIGN_LEFT, box.width - width},
                (Point){box.x + width + 2 * brush->rule, y}, widget->text + caret);
    if (widget->is_on) /* the next key replaces it */
        canvas_fill(brush->canvas,
                    inset((Box){box.x, box.y, width, box.height}, 0, 0.2 * box.height), INK_OUT,
                    0.3);
    canvas_fill(brush->canvas,
                inset((Box){box.x + width + brush->rule, box.y, brush->rule, box.height}, 0,
                      0.2 * box.height),
                INK_TEXT, 1);
}

static void draw_slider(const Brush *brush, const Widget *widget, Box box)
{
    const double em = brush->font.size;
    Box track = {box.x, round(box_bottom(box) - 0.6 * em), box.width, round(0.2 * em)};
    const Point handle = {round(track.x + clamp(widget->place, 0, 1) * track.width),
                          track.y + track.height / 2};
    draw_words(brush, widget, (Box){box.x, box.y, box.width, 1.3 * em}, brush->font);
    canvas_fill(brush->canvas, track, INK_FRAME, 1);
    track.width = handle.x - track.x;
    canvas_fill(brush->canvas, track, INK_OUT, 1);
    canvas_disc(brush->canvas, handle, 0.42 * em, INK_TEXT, 1);
}

static void draw_thumbnail(const Brush *brush, const Thumbnail *thumbnail, Box box)
{
    static const Ink inks[] = {INK_PIN, INK_OUT};
    const double step = box.width / THUMBNAIL_COLUMNS;
    for (size_t k = 0; k < COUNT_OF(inks); k++) {
        const double thickness = (double)(k + 1) * brush->rule;
        for (size_t i = 0; i < THUMBNAIL_COLUMNS; i++) {
            const Range range = thumbnail->traces[k][i];
            if (!range_is_empty(range))
                cairo_rectangle(brush->canvas->cairo, box.x + (double)i * step,
                                box.y + range.min * box.height - thickness / 2, step,
                                range_width(range) * box.height + thickness);
        }
        canvas_ink(brush->canvas, inks[k], k == 0 ? 0.7 : 1);
        cairo_fill(brush->canvas->cairo);
    }
}

static void draw_tile(const Brush *brush, const Widget *widget, Box box)
{
    const double words = 2.8 * brush->font.size;
    const Box picture = {box.x, box.y, box.width, box.height - words};
    if (widget->thumbnail && widget->thumbnail->is_ready)
        draw_thumbnail(brush, widget->thumbnail, inset(picture, 0, 0.3 * brush->font.size));
    canvas_paragraph(brush->canvas, brush->font, INK_TEXT,
                     (Box){box.x, box_bottom(picture), box.width, words}, widget->text, 2);
}

static void draw_ground(const Brush *brush, const Widget *widget)
{
    const bool has_border = widget->kind >= WIDGET_BUTTON && widget->kind != WIDGET_SLIDER;
    const Box box = inset(widget->box, 2 * brush->rule, 2 * brush->rule);
    if (has_border) {
        canvas_fill(brush->canvas, box, widget->kind == WIDGET_BUTTON ? INK_GRID : INK_SCREEN, 1);
        canvas_outline(brush->canvas, box, brush->rule, INK_FRAME);
    }
    if (widget->is_hot || (widget->is_on && !widget->is_editing))
        canvas_fill(brush->canvas, box, INK_OUT, widget->is_on ? 0.22 : 0.12);
    if (widget->is_focused || widget->is_editing)
        canvas_outline(brush->canvas, box, 2 * brush->rule, INK_OUT);
}

static void draw_widget(const Brush *brush, const Widget *widget)
{
    const Canvas *canvas = brush->canvas;
    const double em = brush->font.size;
    const Box inner = inset(widget->box, WIDGET_PADDING * em, 0);
    const Point middle = {widget->box.x + widget->box.width / 2,
                          widget->box.y + widget->box.height / 2};
    if (widget->kind >= WIDGET_ITEM && widget->kind != WIDGET_POINT)
        draw_ground(brush, widget);
    switch (widget->kind) {
    case WIDGET_SHEET:
        canvas_fill(canvas, inset(widget->box, 0, 0), INK_BACKGROUND, 1);
        canvas_outline(canvas, inset(widget->box, 0, 0), brush->rule, INK_FRAME);
        break;
    case WIDGET_BUTTON:
        canvas_text(
            canvas,
            (TextStyle){brush->font, text_ink(widget), ALIGN_CENTRE, widget->box.width - 0.3 * em},
            middle, widget->text);
        break;
    case WIDGET_SLIDER:
        draw_slider(brush, widget, inner);
        break;
    case WIDGET_TILE:
        draw_tile(brush, widget, inner);
        break;
    case WIDGET_POINT:
        canvas_disc(canvas, middle, 0.3 * em, INK_TEXT, 1);
        break;
    default:
        if (widget->is_editing)
            draw_typing(brush, widget, inner);
        else
            draw_words(brush, widget, inner, (Font){em, widget->kind == WIDGET_HEADING});
    }
}

void widgets_draw(const Canvas *canvas, Font font, const Widgets *widgets)
{
    const Brush brush = {canvas, font, greater(round(font.size / 20), 1)};
    for (size_t i = 0; i < widgets->count; i++)
        draw_widget(&brush, &widgets->items[i]);
}
