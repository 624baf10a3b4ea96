#include "draw/canvas.h"

#include <math.h>
#include <stdio.h>

/* The height of a capital, as a share of the em. */
#define CAP_HEIGHT 0.73

enum { LONGEST_WORD = 48 }; /* bytes */

void canvas_ink(const Canvas *canvas, Ink ink, double opacity)
{
    const Colour colour = canvas->theme->colours[ink];
    cairo_set_source_rgba(canvas->cairo, colour.red, colour.green, colour.blue, opacity);
}

void canvas_fill(const Canvas *canvas, Box box, Ink ink, double opacity)
{
    canvas_ink(canvas, ink, opacity);
    cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
    cairo_fill(canvas->cairo);
}

void canvas_outline(const Canvas *canvas, Box box, double thickness, Ink ink)
{
    canvas_ink(canvas, ink, 1);
    cairo_set_line_width(canvas->cairo, thickness);
    cairo_rectangle(canvas->cairo, box.x - thickness / 2, box.y - thickness / 2,
                    box.width + thickness, box.height + thickness);
    cairo_stroke(canvas->cairo);
}

void canvas_disc(const Canvas *canvas, Point centre, double radius, Ink ink, double opacity)
{
    canvas_ink(canvas, ink, opacity);
    cairo_new_sub_path(canvas->cairo);
    cairo_arc(canvas->cairo, centre.x, centre.y, radius, 0, 2 * PI);
    cairo_fill(canvas->cairo);
}

void canvas_dashes(const Canvas *canvas, Box box, Ink ink)
{
    const bool level = box.width > box.height;
    const double length = greater(box.width, box.height);
    const double gap = 3 * lesser(box.width, box.height);
    const int count = (int)ceil((length + gap) / (2.7 * gap));
    const double pitch = (length + gap) / count;
    canvas_ink(canvas, ink, 1);
    for (int i = 0; i < count; i++)
        cairo_rectangle(canvas->cairo, box.x + (level ? round(i * pitch) : 0),
                        box.y + (level ? 0 : round(i * pitch)),
                        level ? round(pitch - gap) : box.width,
                        level ? box.height : round(pitch - gap));
    cairo_fill(canvas->cairo);
}

Label canvas_number(Label label)
{
    return label.text[0] == '-' ? label_format("\u2212%s", label.text + 1) : label;
}

/* The start of the text: `most` bytes at most, ending on a whole character. */
static Slice prefix(const char *text, size_t most)
{
    size_t length = strnlen(text, most);
    while (length > 0 && (text[length] & 0xc0) == 0x80)
        length--;
    return (Slice){text, text + length};
}

/* Returns the width of the text, and paints it too if there is a `start`. */
static double set_text(const Canvas *canvas, Font font, const char *text, const Point *start)
{
    const TextRenderer *text_renderer = &canvas->text_renderer;
    double width = 0;
    TextRun run = {.size = font.size};
    Slice part = prefix(text, sizeof run.text - 1);
    for (; !slice_is_empty(part); part = prefix(part.end, sizeof run.text - 1)) {
        run.face = fonts_choose(text_renderer->fonts, font.bold, &part);
        snprintf(run.text, sizeof run.text, "%.*s", (int)slice_length(part), part.at);
        if (start)
            text_renderer->paint(canvas, &run, (Point){round(start->x + width), start->y});
        width += text_renderer->width(canvas, &run);
    }
    return width;
}

double canvas_text_width(const Canvas *canvas, Font font, const char *text)
{
    return set_text(canvas, font, text, NULL);
}

Font canvas_fit_font(const Canvas *canvas, Font font, double least, const char *text, double room)
{
    const double width = canvas_text_width(canvas, font, text);
    if (width > room)
        font.size = greater(floor(0.97 * font.size * room / width), least);
    return font;
}

/* At most `length` bytes of the text, and an ellipsis if it is cut. */
static Line first_part(const char *text, size_t length)
{
    Line line;
    const Slice part = prefix(text, fewer(length, sizeof line.text - sizeof "\u2026"));
    snprintf(line.text, sizeof line.text, "%.*s%s", (int)slice_length(part), text,
             *part.end ? "\u2026" : "");
    return line;
}

static Line shortened(const Canvas *canvas, TextStyle style, const char *text)
{
    const Line whole = first_part(text, SIZE_MAX);
    if (style.room == 0 || canvas_text_width(canvas, style.font, whole.text) <= style.room)
        return whole;
    size_t fits = 0;
    for (size_t too_long = strlen(whole.text); too_long - fits > 1;) {
        const size_t middle = (fits + too_long) / 2;
        const double width = canvas_text_width(canvas, style.font, first_part(text, middle).text);
        *(width <= style.room ? &fits : &too_long) = middle;
    }
    return first_part(text, fits);
}

double canvas_text(const Canvas *canvas, TextStyle style, Point at, const char *text)
{
    if (!*text || style.room < 0)
        return 0;
    const Line line = shortened(canvas, style, text);
    const double width = canvas_text_width(canvas, style.font, line.text);
    const double share_before[] = {[ALIGN_LEFT] = 0, [ALIGN_CENTRE] = 0.5, [ALIGN_RIGHT] = 1};
    const Point start = {round(at.x - share_before[style.align] * width),
                         round(at.y + CAP_HEIGHT / 2 * style.font.size)};
    const Colour colour = canvas->theme->text_colours[style.ink];
    cairo_set_source_rgb(canvas->cairo, colour.red, colour.green, colour.blue);
    return set_text(canvas, style.font, line.text, &start);
}

/* A word that is too long, as Chinese is, breaks at any character. */
Line canvas_take_line(const Canvas *canvas, Font font, double room, const char **text)
{
    Line line = shortened(canvas, (TextStyle){font, .room = room}, *text);
    size_t length = strlen(line.text);
    if (strcmp(line.text, *text) != 0) {
        length -= strlen("\u2026");
        size_t space = length;
        while (space > 0 && (*text)[space] != ' ')
            space--;
        length = space > 0 && length - space <= LONGEST_WORD ? space : length;
    }
    line.text[length] = '\0';
    *text += length + strspn(*text + length, " ");
    return line;
}

size_t canvas_line_count(const Canvas *canvas, Font font, double room, const char *text,
                         size_t most)
{
    size_t count = 0;
    for (; *text && count < most; count++)
        canvas_take_line(canvas, font, room, &text);
    return count;
}

void canvas_paragraph(const Canvas *canvas, Font font, Ink ink, Box box, const char *text,
                      size_t most)
{
    const size_t count = canvas_line_count(canvas, font, box.width, text, most);
    const TextStyle style = {font, ink, ALIGN_LEFT, box.width};
    for (size_t i = 0; i < count; i++) {
        const Point at = {box.x,
                          box.y + box.height / 2 +
                              ((double)i - (double)(count - 1) / 2) * CANVAS_LEADING * font.size};
        const char *rest = text;
        const Line line = canvas_take_line(canvas, font, box.width, &text);
        canvas_text(canvas, style, at, i + 1 < count ? line.text : rest);
    }
}
