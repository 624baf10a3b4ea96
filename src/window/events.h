/* From SDL's events to the keys, the pointer and the files that a show understands. */
#pragma once

#include "scope/show.h"

typedef struct {
    Layout layout; /* of the picture on the screen */
    Point density; /* its pixels to each of the pointer's */

    bool stale; /* the screen must be drawn, whatever the scene */
    bool lost_texture;
    double pointed_at; /* when the pointer last moved */

    char letter; /* that the last key has on a US keyboard; or 0 */
    bool shift;  /* was held with it */
} Events;

/* Returns true if there were any. */
bool events_take(Events *events, Show *show);
