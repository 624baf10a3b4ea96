/* One pass of the beam across the screen: a timeline, column by column. */
#pragma once

#include "draw/scene.h"
#include "scope/views/timeline.h"

/* All zeros is a raster that has not begun. */
typedef struct {
    Frame frame;
    size_t filled;
    Meter meter; /* of the last column filled, or the one under way */
    bool under_way;
    Column pin[SCENE_COLUMN_LIMIT], out[SCENE_COLUMN_LIMIT];
} Raster;

/* Fills the frame's columns for one probe, as far as the time `now`, keeping what it can of the
 * last frame. Returns false if the budget ran out first. */
bool raster_fill(Raster *raster, size_t probe, Timeline *timeline, const Frame *frame, double now,
                 size_t *budget);

/* For when the past itself has changed. */
void raster_forget(Raster *raster);

/* Wipes what is left of the last frame, beyond the columns that are filled. */
void raster_wipe_rest(Raster *raster);
