/* A scene as a file. No display is needed. */
#pragma once

#include <stdio.h>

#include "draw/scene.h"

typedef enum { FIGURE_PNG, FIGURE_SVG, FIGURE_PDF } FigureFormat;

typedef struct {
    int width, height;
} Size;

#define SIZE_LEAST ((Size){320, 240})
#define SIZE_MOST ((Size){SCENE_COLUMN_LIMIT, SCENE_COLUMN_LIMIT})

/* A failure of `file` is left for whoever closes it to report. */
bool figure_write(const Scene *scene, const Theme *theme, Size size, FigureFormat format,
                  FILE *file, Error *error);
