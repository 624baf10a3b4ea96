/* Choosing what part of each lane's axis is shown. */
#pragma once

#include "scope/state.h"

/* Sets the lane's `shown` and `division`. `division` is the user's choice, or 0. `last` is the lane
 * as it was, or all zeros: an axis stays put for as long as it will do, to be easy on the eye. */
void vertical_fit(Lane *lane, const Lane *last, double division);

/* Shows just this range. */
void vertical_show(Lane *lane, Range range);

/* The output's lane: to the next 1-2-5 value a division, or moved up by a share of its height. */
void vertical_zoom(Scope *scope, bool out);
void vertical_move(Scope *scope, double share);
