/* Dragging a slider, a cursor or the wave. Points are on the canvas. */
#pragma once

#include "draw/layout.h"
#include "scope/state.h"

typedef enum { DRAG_NONE, DRAG_SLIDER, DRAG_CURSOR, DRAG_TRIGGER, DRAG_WAVE } DragKind;

typedef struct {
    DragKind kind;
    size_t index; /* of the slider or cursor */
    Point start, last;
    bool lifts; /* the wave has been dragged far enough up or down to follow that way too */
} Drag;

/* Takes hold of a cursor or the wave, if the point is on the scope's screen. */
Drag drag_begin(const Scope *scope, const Layout *layout, Point at);
void drag_move(Drag *drag, Scope *scope, const Layout *layout, Point at);

/* Zooms the timebase about the point, if that is on the screen. Positive clicks zoom in. */
void drag_zoom(Scope *scope, const Layout *layout, Point at, int clicks);
