/* From a scene to a picture. */
#pragma once

#include "draw/scene.h"

/* The scene has layout_columns() columns for the canvas's size. */
void paint_scene(const Canvas *canvas, const Scene *scene);
