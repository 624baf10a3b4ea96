#include "scope/views/timeline.h"

#include <string.h>

enum { STEPS_BETWEEN_BOOKMARKS = 4096 };

void timeline_begin(Timeline *timeline, const Engine *start)
{
    timeline->bookmarks[0] = (Bookmark){.engine = *start};
    timeline->bookmark_count = 1;
    timeline->adjustments.count = 0;
}

void timeline_adjust(Timeline *timeline, Adjustment adjustment)
{
    while (timeline->bookmark_count > 1 &&
           timeline->bookmarks[timeline->bookmark_count - 1].engine.time > adjustment.time)
        timeline->bookmark_count--;
    ARRAY_APPEND(&timeline->adjustments, adjustment);
}

double timeline_last_change(const Timeline *timeline, double time)
{
    for (size_t i = timeline->adjustments.count; i-- > 0;)
        if (timeline->adjustments.items[i].time < time)
            return timeline->adjustments.items[i].time;
    return 0;
}

void adjustment_apply(const Adjustment *adjustment, Engine *engine)
{
    if (adjustment->pwm.period > 0)
        engine_retime(engine, &adjustment->pwm);
    engine_rewire(engine, adjustment->network);
}

/* The next one that the position has to make before `until`; or NULL. */
static const Adjustment *adjustment_due(const Timeline *timeline, const Bookmark *position,
                                        double until)
{
    const bool any = position->adjustments_made < timeline->adjustments.count;
    const Adjustment *next = any ? &timeline->adjustments.items[position->adjustments_made] : NULL;
    return next && next->time < until ? next : NULL;
}

static void make_adjustment(Bookmark *position, const Adjustment *adjustment)
{
    adjustment_apply(adjustment, &position->engine);
    position->adjustments_made++;
}

bool timeline_step(const Timeline *timeline, Bookmark *position, double until, Piece *piece)
{
    for (const Adjustment *next; (next = adjustment_due(timeline, position, until));
         make_adjustment(position, next))
        if (engine_step(&position->engine, next->time, piece))
            return true;
    return engine_step(&position->engine, until, piece);
}

/* The last bookmark that is not after `time`, or the first. */
static size_t bookmark_before(const Timeline *timeline, double time)
{
    size_t index = timeline->bookmark_count - 1;
    while (index > 0 && timeline->bookmarks[index].engine.time > time)
        index--;
    return index;
}

double timeline_forget(Timeline *timeline, double time)
{
    Bookmark *bookmarks = timeline->bookmarks;
    size_t first = 0;
    while (first + 1 < timeline->bookmark_count && bookmarks[first].engine.time < time)
        first++;
    timeline->bookmark_count -= first;
    memmove(bookmarks, bookmarks + first, timeline->bookmark_count * sizeof *bookmarks);
    return bookmarks[0].engine.time;
}

static void add_bookmark(Timeline *timeline, Bookmark *position)
{
    Bookmark *bookmarks = timeline->bookmarks;
    /* Dropping every other one, time and again, leaves the gaps in proportion to their age. */
    if (timeline->bookmark_count == TIMELINE_BOOKMARK_LIMIT) {
        timeline->bookmark_count /= 2;
        for (size_t i = 1; i < timeline->bookmark_count; i++)
            bookmarks[i] = bookmarks[2 * i];
    }
    const size_t place = bookmark_before(timeline, position->engine.time) + 1;
    memmove(&bookmarks[place + 1], &bookmarks[place],
            (timeline->bookmark_count++ - place) * sizeof *bookmarks);
    position->unmarked = 0;
    bookmarks[place] = *position;
    bookmarks[place].engine.probe = engine_circuit(&position->engine)->output;
}

static bool run(Timeline *timeline, Bookmark *position, double until, Measure *measure,
                size_t *budget)
{
    while (*budget > 0) {
        const Adjustment *next = adjustment_due(timeline, position, until);
        const size_t granted = fewer(*budget, STEPS_BETWEEN_BOOKMARKS);
        size_t left = granted;
        const bool arrived =
            measure_within(&position->engine, next ? next->time : until, measure, &left);
        *budget -= granted - left;
        position->unmarked += granted - left;

        if (arrived && next)
            make_adjustment(position, next);
        if (position->unmarked >= STEPS_BETWEEN_BOOKMARKS)
            add_bookmark(timeline, position);
        if (arrived && !next)
            return true;
    }
    return false;
}

bool timeline_seek(Timeline *timeline, double time, Bookmark *position, size_t *budget)
{
    *position = timeline->bookmarks[bookmark_before(timeline, time)];
    return run(timeline, position, time, NULL, budget);
}

void meter_move_on(Meter *meter, double until)
{
    meter->stretch = (Range){meter->stretch.max, until};
    meter->edges_before = meter->position.engine.edges;
    meter->measure = measure_begin();
}

bool timeline_measure(Timeline *timeline, Meter *meter, size_t *budget)
{
    if (!meter->placed) {
        Bookmark *position = &meter->position;
        meter->placed = timeline_seek(timeline, meter->stretch.min, position, budget);
        if (meter->probe != METER_OUTPUT)
            position->engine.probe = meter->probe;
        meter->edges_before = meter->position.engine.edges;
    }
    return meter->placed &&
           run(timeline, &meter->position, meter->stretch.max, &meter->measure, budget);
}
