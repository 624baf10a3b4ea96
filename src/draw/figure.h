/* Scenes as a file. No display is needed. */
#pragma once

#include <stdio.h>

#include "draw/canvas.h"
#include "draw/scene.h"

typedef enum { FIGURE_PNG, FIGURE_SVG, FIGURE_PDF } FigureFormat;

typedef struct {
    int width, height;
} Size;

#define SIZE_USUAL ((Size){1600, 900})
#define SIZE_LEAST ((Size){320, 240})
#define SIZE_MOST ((Size){SCENE_COLUMN_LIMIT, SCENE_COLUMN_LIMIT})

typedef struct {
    Canvas canvas;
    Fonts *fonts;
    FigureFormat format;
    FILE *file;
} Drawing;

bool figure_begin(Drawing *drawing, const Theme *theme, Size size, FigureFormat format, FILE *file,
                  Error *error);

/* Only a PDF has room for more than one. */
void figure_add_page(const Drawing *drawing, const Scene *scene);

/* A failure of the file is left for whoever closes it to report. */
bool figure_end(Drawing *drawing, Error *error);
