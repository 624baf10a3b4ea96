/* The graticule, and the labels along it. */
#pragma once

#include "draw/layout.h"

void axes_draw(const Canvas *canvas, const Layout *layout, const Scene *scene);
