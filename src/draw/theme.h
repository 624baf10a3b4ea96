/* The colours of the scope. Everything that draws names an ink, and the theme says what it is. */
#pragma once

#include "base/error.h"

typedef enum {
    INK_BACKGROUND,
    INK_SCREEN,
    INK_GRID,
    INK_FRAME,
    INK_TEXT,
    INK_MUTED,
    INK_PIN, /* this and the next three are the traces', in order */
    INK_OUT,
    INK_THIRD,
    INK_FOURTH,
    INK_COUNT,
} Ink;

typedef struct {
    double red, green, blue;
} Colour;

typedef struct {
    Colour colours[INK_COUNT];
    Colour
        text_colours[INK_COUNT]; /* each, blended with the text's until it can be read from afar */
} Theme;

/* As WCAG 2 defines it, from 0 to 1. */
double colour_luminance(Colour colour);

/* The most opaque that a veil of the screen's colour can be, and leave each trace a contrast of
 * 3:1. */
double theme_veil(const Theme *theme);

#define THEME_USUAL "dark"

/* `name` is a bundled theme's, or the path of a theme file. */
bool theme_load(const char *name, Theme *theme, Error *error);
