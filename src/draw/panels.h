/* The words around the screen. */
#pragma once

#include "draw/layout.h"

/* The title, status, legend, readouts, caption and hint. */
void panels_draw(const Canvas *canvas, const Layout *layout, const Scene *scene);

/* The list of keys, over the middle of the canvas. */
void panels_draw_help(const Canvas *canvas, const Layout *layout, const Scene *scene);

/* The looks of the marks, which the legend shares with the screen. */
void panels_draw_mean(const Canvas *canvas, const Layout *layout, Point left, double length);
void panels_draw_band(const Canvas *canvas, const Layout *layout, Box band, MarkKind kind);
