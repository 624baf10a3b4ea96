/* The panel beside the screen: a schematic above some sliders. */
#pragma once

#include "draw/layout.h"

void side_panel_draw(const Canvas *canvas, const Layout *layout, const Panel *panel);
