/* A run that can be visited at any time, past or present, while the user changes it.
 *
 * No waveform is stored. A list of the changes and some bookmarks, which thin out with age, are
 * enough to solve any stretch again. All work is bounded by a budget of engine steps: a function
 * that runs out returns false, and carries on when it is called again. */
#pragma once

#include "circuit/measure.h"

enum { TIMELINE_BOOKMARK_LIMIT = 256 };

typedef struct {
    double time;
    Pwm pwm; /* all zeros unless the source is PWM */
    Network *network;
} Adjustment;

/* At the engine's own time. */
void adjustment_apply(const Adjustment *adjustment, Engine *engine);

typedef struct {
    Engine engine;
    size_t adjustments_made;
    size_t unmarked; /* steps taken since the last bookmark */
} Bookmark;

typedef struct {
    Bookmark bookmarks[TIMELINE_BOOKMARK_LIMIT]; /* by time; the first is the start */
    size_t bookmark_count;
    ARRAY(Adjustment) adjustments;
} Timeline;

/* Starts afresh. The timeline is all zeros, or was begun before. */
void timeline_begin(Timeline *timeline, const Engine *start);

/* Its time is no earlier than the last one's. */
void timeline_adjust(Timeline *timeline, Adjustment adjustment);

/* When the last adjustment before `time` was made; or 0. */
double timeline_last_change(const Timeline *timeline, double time);

/* Gives up what lies before `time`, and perhaps a little more. Returns the earliest time left. */
double timeline_forget(Timeline *timeline, double time);

/* A search that runs out leaves bookmarks for the next to start from. */
bool timeline_seek(Timeline *timeline, double time, Bookmark *position, size_t *budget);

/* As engine_step. */
bool timeline_step(const Timeline *timeline, Bookmark *position, double until, Piece *piece);

/* The measuring of one stretch of time. */
typedef struct {
    Range stretch;
    size_t probe; /* or METER_OUTPUT */
    bool placed;  /* the position has reached the stretch */
    Bookmark position;
    uint64_t edges_before;
    Measure measure;
} Meter;

#define METER_OUTPUT SIZE_MAX

static inline Meter meter_make(Range stretch)
{
    return (Meter){.stretch = stretch, .probe = METER_OUTPUT, .measure = measure_begin()};
}

/* Moves a finished meter on to the stretch from its end until `until`. */
void meter_move_on(Meter *meter, double until);

bool timeline_measure(Timeline *timeline, Meter *meter, size_t *budget);
