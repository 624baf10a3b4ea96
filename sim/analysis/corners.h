/* The worst that a scenario can do when its parts are off by their tolerances. */
#pragma once

#include "scenario/scenario.h"

/* Each part doubles the runs. */
enum { CORNER_PART_LIMIT = 14 };

typedef struct {
    size_t count; /* of the corners that were tried; 0 if none were asked for */
    Range mean, ripple, settling;
} Corners;

/* `tolerances` is like "r=1%,c=10%": each names a kind of part or one part, such as "C2", or is a
 * share alone for them all. Each part is tried at both ends, in every combination. */
bool corners_find(const Scenario *scenario, const char *tolerances, Range times,
                  const Progress *progress, Corners *corners, Error *error);
