/* What stays on the screen after the beam has gone: persistence, and a frozen reference. */
#pragma once

#include "draw/scene.h"

enum { AFTERGLOW_PLOTS = 2 }; /* the pin and the output */

/* All zeros is an empty one. */
typedef struct {
    /* The envelope of the last few seconds is kept in two halves, which are cleared in turn. */
    Column halves[2][AFTERGLOW_PLOTS][SCENE_COLUMN_LIMIT];
    Column envelope[AFTERGLOW_PLOTS][SCENE_COLUMN_LIMIT];
    size_t half;
    double age; /* of that half */
    Frame frame;

    bool has_reference;
    Frame reference_frame;
    Column reference[SCENE_COLUMN_LIMIT], reference_shown[SCENE_COLUMN_LIMIT];
} Afterglow;

/* Takes in the scene's traces, `seconds` after the last, and adds their envelopes to it. */
void afterglow_persist(Afterglow *afterglow, double seconds, Scene *scene);
void afterglow_clear(Afterglow *afterglow);

/* Keeps the output's trace as it is now. */
void afterglow_freeze(Afterglow *afterglow, const Scene *scene);
void afterglow_add_reference(Afterglow *afterglow, Scene *scene);
