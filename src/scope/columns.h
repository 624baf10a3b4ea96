/* Reducing recorded signals to the columns of a frame. */
#pragma once

#include "base/wave.h"
#include "draw/scene.h"
#include "source/trace.h"

/* Samples are joined by straight lines. Returns the range of all the columns. */
Range columns_of_wave(const Wave *wave, const Frame *frame, Column *columns);

/* The levels are 0 and 1. */
void columns_of_trace(const Trace *trace, const Frame *frame, Column *columns);

static inline bool frames_are_equal(const Frame *a, const Frame *b)
{
    return a->from == b->from && a->span == b->span && a->columns == b->columns;
}
