/* What a scene is drawn on: a window, an image or a page. Lengths are in its pixels. */
#pragma once

#include <cairo.h>

#include "draw/fonts.h"
#include "draw/theme.h"

typedef struct {
    double x, y;
} Point;

typedef struct {
    double x, y, width, height;
} Box;

static inline double box_right(Box box)
{
    return box.x + box.width;
}

static inline double box_bottom(Box box)
{
    return box.y + box.height;
}

static inline bool box_holds(Box box, Point point)
{
    return point.x >= box.x && point.x <= box_right(box) && point.y >= box.y &&
           point.y <= box_bottom(box);
}

typedef struct {
    double size; /* of the em */
    bool bold;
} Font;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct {
    Font font;
    Ink ink;
    Align align;
    double room; /* wider text is cut short with an ellipsis; 0 for no limit */
} TextStyle;

/* Text that is all in one face. */
typedef struct {
    const Face *face;
    double size;
    char text[512];
} TextRun;

typedef struct Canvas Canvas;

/* Sets type: cairo does it for figures, and SDL_ttf for the window. */
typedef struct {
    double (*width)(const Canvas *canvas, const TextRun *run);
    /* In cairo's current colour, from the left end of the baseline. */
    void (*paint)(const Canvas *canvas, const TextRun *run, Point start);
    const Fonts *fonts;
    void *context;
} TextRenderer;

struct Canvas {
    cairo_t *cairo;
    double width, height;
    const Theme *theme;
    TextRenderer text_renderer;
};

void canvas_ink(const Canvas *canvas, Ink ink, double opacity);
void canvas_fill(const Canvas *canvas, Box box, Ink ink, double opacity);

void canvas_disc(const Canvas *canvas, Point centre, double radius, Ink ink, double opacity);

/* A border just outside the box. */
void canvas_outline(const Canvas *canvas, Box box, double thickness, Ink ink);

/* A dashed line that fills `box`, whichever way that is longer. */
void canvas_dashes(const Canvas *canvas, Box box, Ink ink);

/* A number's label, with a true minus sign in place of its hyphen. */
Label canvas_number(Label label);

double canvas_text_width(const Canvas *canvas, Font font, const char *text);

/* The largest font, from `font` down to `least`, in which the text fits `room`. */
Font canvas_fit_font(const Canvas *canvas, Font font, double least, const char *text, double room);

/* `at.y` is the middle of a capital letter. Returns the width drawn. */
double canvas_text(const Canvas *canvas, TextStyle style, Point at, const char *text);

typedef struct {
    char text[512];
} Line;

/* Takes as many words from `text` as fit `room`. */
Line canvas_take_line(const Canvas *canvas, Font font, double room, const char **text);

/* How many lines the text takes, broken at spaces to fit `room`; `most` at most. */
size_t canvas_line_count(const Canvas *canvas, Font font, double room, const char *text,
                         size_t most);

/* Those lines, about the middle of the box. */
void canvas_paragraph(const Canvas *canvas, Font font, Ink ink, Box box, const char *text,
                      size_t most);

/* From one line of a paragraph to the next, in ems. */
#define CANVAS_LEADING 1.25
