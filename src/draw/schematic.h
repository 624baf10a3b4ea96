/* The circuit, or the device that stands in its place. */
#pragma once

#include "draw/layout.h"

void schematic_draw(const Canvas *canvas, const Layout *layout, const Schematic *schematic);
