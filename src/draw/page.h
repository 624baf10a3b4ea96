/* A slide of text or a picture, and a speaker's notes. */
#pragma once

#include "draw/layout.h"

void page_draw(const Canvas *canvas, const Layout *layout, const Page *page);

/* The notes go below the canvas's own height. Returns how far below; with `draws` false, it only
 * measures. */
double page_draw_notes(const Canvas *canvas, const Layout *layout, const char *notes, bool draws);
