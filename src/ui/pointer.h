/* The mouse. Places are on the canvas, and `layout` is that of the picture on the screen. */
#pragma once

#include "app/workspace.h"

void pointer_press(Workspace *workspace, const Layout *layout, Point at);

/* Positive clicks are away from the user, and zoom in: on time, or with `shift`, on volts. */
void pointer_wheel(Workspace *workspace, const Layout *layout, Point at, int clicks, bool shift);
