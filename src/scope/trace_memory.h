/* What stays on the screen after the beam has gone: persistence, and a frozen reference. */
#pragma once

#include "draw/scene.h"

enum { TRACE_MEMORY_PLOTS = 2 }; /* the pin and the output */

/* All zeros is an empty one. */
typedef struct {
    /* The envelope of the last few seconds is kept in two halves, which are cleared in turn. */
    Column halves[2][TRACE_MEMORY_PLOTS][SCENE_COLUMN_LIMIT];
    Column envelope[TRACE_MEMORY_PLOTS][SCENE_COLUMN_LIMIT];
    size_t half;
    double age; /* of that half */
    Frame frame;

    bool has_reference;
    Frame reference_frame;
    Column reference[SCENE_COLUMN_LIMIT], reference_shown[SCENE_COLUMN_LIMIT];
} TraceMemory;

/* Takes in the scene's traces, `seconds` after the last, and adds their envelopes to it. */
void trace_memory_persist(TraceMemory *trace_memory, double seconds, Scene *scene);
void trace_memory_clear(TraceMemory *trace_memory);

/* Keeps the output's trace as it is now. */
void trace_memory_freeze(TraceMemory *trace_memory, const Scene *scene);
void trace_memory_add_reference(TraceMemory *trace_memory, Scene *scene);
