/* From a scene to a picture. */
#pragma once

#include "draw/layout.h"

/* The scene has layout_columns() columns for the canvas's size. */
/* Returns where it put things. */
Layout paint_scene(const Canvas *canvas, const Scene *scene);
