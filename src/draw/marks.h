/* What is drawn on a lane besides its plots. The caller clips to the lane. */
#pragma once

#include "draw/layout.h"

/* The ripple's band. */
void marks_draw_under(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t lane);

/* The mean, the ripple's bracket, t1 and t2, the beam, the cursors and the lane's note. */
void marks_draw_over(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t lane);

/* The legend shares these with the screen. */
void marks_draw_mean(const Canvas *canvas, const Layout *layout, Point left, double length);
void marks_draw_band(const Canvas *canvas, const Layout *layout, Box band, MarkKind kind);
