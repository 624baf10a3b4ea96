/* What stays on the screen after the beam has gone: persistence, and a frozen reference. */
#pragma once

#include "draw/scene.h"

enum { TRACE_MEMORY_PLOTS = 2 }; /* the pin and the output */

typedef struct {
    bool is_kept;
    Frame frame;
    Column columns[SCENE_COLUMN_LIMIT], shown[SCENE_COLUMN_LIMIT];
} FrozenTrace;

/* All zeros is an empty one. */
typedef struct {
    /* The envelope of the last few seconds is kept in two halves, which are cleared in turn. */
    Column halves[2][TRACE_MEMORY_PLOTS][SCENE_COLUMN_LIMIT];
    Column envelope[TRACE_MEMORY_PLOTS][SCENE_COLUMN_LIMIT];
    size_t half;
    double age; /* of that half */
    Frame frame;

    FrozenTrace reference;
    FrozenTrace before; /* the wave as it was when the user began to change a value */
} TraceMemory;

/* Takes in the scene's traces, `seconds` after the last, and adds their envelopes to it. */
void trace_memory_persist(TraceMemory *trace_memory, double seconds, Scene *scene);
void trace_memory_clear(TraceMemory *trace_memory);

/* Keeps the output's trace as it is now. */
void trace_memory_freeze(FrozenTrace *frozen, const Scene *scene);
void trace_memory_add_frozen(FrozenTrace *frozen, const char *name, Scene *scene);
