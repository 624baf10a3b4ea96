/* The mouse. Places are on the canvas, as it was last described. */
#pragma once

#include "ui/state.h"

void pointer_press(Ui *ui, Point at);
void pointer_move(Ui *ui, Point at);
void pointer_release(Ui *ui);

/* Positive clicks are away from the user, and zoom in: on time, or with `shift`, on volts. */
void pointer_wheel(Ui *ui, Point at, int clicks, bool shift);
