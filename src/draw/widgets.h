/* The few kinds of thing that the window's menus and dialogs are made of, as plain data. What each
 * one does is in ui/. */
#pragma once

#include "base/range.h"
#include "draw/canvas.h"

enum { WIDGET_LIMIT = 320, THUMBNAIL_COLUMNS = 96 };

typedef enum {
    WIDGET_SHEET, /* what the others lie on */
    WIDGET_HEADING,
    WIDGET_TEXT,
    WIDGET_ITEM, /* of a menu or a list: a button with no border */
    WIDGET_BUTTON,
    WIDGET_FIELD,
    WIDGET_CHOICE,
    WIDGET_SLIDER,
    WIDGET_TILE,
    WIDGET_POINT, /* marks a place on a wave */
} WidgetKind;

/* The pin and the output, in shares of the picture's height from its top. */
typedef struct {
    _Atomic bool is_ready;
    Range traces[2][THUMBNAIL_COLUMNS];
} Thumbnail;

typedef struct {
    WidgetKind kind;
    Box box;
    char text[256];
    Label aside; /* at its right: an item's key, or a slider's value */
    Ink ink;     /* of a text; 0 for the usual */
    bool is_on, is_hot, is_focused, is_disabled;
    bool is_editing; /* a field, which then has a caret */
    size_t caret;    /* in bytes of its text */
    double place;    /* of a slider, from 0 to 1 */
    const Thumbnail *thumbnail;
} Widget;

typedef struct {
    Widget items[WIDGET_LIMIT];
    size_t count;
} Widgets;

/* The space between a widget's edge and its text, in ems. */
#define WIDGET_PADDING 0.45

void widgets_draw(const Canvas *canvas, Font font, const Widgets *widgets);
