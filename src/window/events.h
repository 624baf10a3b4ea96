/* From SDL's events to the keys, the pointer and the files that a workspace understands. */
#pragma once

#include "app/workspace.h"
#include "ui/state.h"

typedef struct {
    Point density; /* its pixels to each of the pointer's */

    bool stale; /* the screen must be drawn, whatever the scene */
    bool lost_texture;
    double pointed_at; /* when the pointer last moved */

    /* Of the last key, for the text that follows it. */
    char letter; /* that it has on a US keyboard; or 0 */
    bool shift, is_held;
    bool is_shortcut; /* it came with Alt or Super, and so is the desktop's */
} Events;

/* Returns true if there were any. It stops after a key or a click that leaves the widgets out of
 * date. */
bool events_take(Events *events, Ui *ui);
