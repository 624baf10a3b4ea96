/* The words around the screen. */
#pragma once

#include "draw/layout.h"

/* The title, status, legend, readouts, caption and hint. */
void panels_draw(const Canvas *canvas, const Layout *layout, const Scene *scene);
