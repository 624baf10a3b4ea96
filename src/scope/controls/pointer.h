/* The mouse. Places are on the canvas, and `layout` is that of the picture on the screen. */
#pragma once

#include "scope/show.h"

void pointer_press(Show *show, const Layout *layout, Point at);
void pointer_move(Show *show, const Layout *layout, Point at);
void pointer_release(Show *show);

/* Positive clicks are away from the user, and zoom in: on time, or with `shift`, on volts. */
void pointer_wheel(Show *show, const Layout *layout, Point at, int clicks, bool shift);
