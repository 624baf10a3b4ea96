/* Choosing what part of each lane's axis is shown. */
#pragma once

#include "draw/scene.h"

/* Sets the lane's `shown` and `division`. `division` is the user's choice, or 0. `last` is the lane
 * as it was, or all zeros: an axis stays put for as long as it will do, to be easy on the eye. */
void vertical_fit(Lane *lane, const Lane *last, double division);
