#include "scope/timeline.h"

#include <stdlib.h>
#include <string.h>

enum { STEPS_BETWEEN_BOOKMARKS = 4096 };

void timeline_begin(Timeline *timeline, const Engine *start)
{
    timeline->bookmarks[0] = (Cursor){.engine = *start};
    timeline->bookmark_count = 1;
    timeline->adjustments.count = 0;
}

void timeline_free(Timeline *timeline)
{
    free(timeline->adjustments.items);
}

void timeline_adjust(Timeline *timeline, Adjustment adjustment)
{
    if (!ARRAY_PUSH(&timeline->adjustments, adjustment))
        abort();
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
    Cursor *bookmarks = timeline->bookmarks;
    size_t first = 0;
    while (first + 1 < timeline->bookmark_count && bookmarks[first].engine.time < time)
        first++;
    timeline->bookmark_count -= first;
    memmove(bookmarks, bookmarks + first, timeline->bookmark_count * sizeof *bookmarks);
    return bookmarks[0].engine.time;
}

static void add_bookmark(Timeline *timeline, Cursor *cursor)
{
    Cursor *bookmarks = timeline->bookmarks;
    /* Dropping every other one, time and again, leaves the gaps in proportion to their age. */
    if (timeline->bookmark_count == TIMELINE_BOOKMARK_LIMIT) {
        timeline->bookmark_count /= 2;
        for (size_t i = 1; i < timeline->bookmark_count; i++)
            bookmarks[i] = bookmarks[2 * i];
    }
    const size_t place = bookmark_before(timeline, cursor->engine.time) + 1;
    memmove(&bookmarks[place + 1], &bookmarks[place],
            (timeline->bookmark_count++ - place) * sizeof *bookmarks);
    cursor->unmarked = 0;
    bookmarks[place] = *cursor;
}

static bool run(Timeline *timeline, Cursor *cursor, double until, Measure *measure, size_t *budget)
{
    while (*budget > 0) {
        const Adjustment *next = cursor->adjustments_made < timeline->adjustments.count
                                     ? &timeline->adjustments.items[cursor->adjustments_made]
                                     : NULL;
        const bool adjusts = next && next->time < until;
        const size_t granted = fewer(*budget, STEPS_BETWEEN_BOOKMARKS);
        size_t left = granted;
        const bool arrived =
            measure_within(&cursor->engine, adjusts ? next->time : until, measure, &left);
        *budget -= granted - left;
        cursor->unmarked += granted - left;

        if (arrived && adjusts) {
            if (!isnan(next->duty))
                cursor->engine.source.pwm.settings.duty = next->duty;
            engine_rewire(&cursor->engine, &next->circuit);
            cursor->adjustments_made++;
        }
        if (cursor->unmarked >= STEPS_BETWEEN_BOOKMARKS)
            add_bookmark(timeline, cursor);
        if (arrived && !adjusts)
            return true;
    }
    return false;
}

void gauge_move_on(Gauge *gauge, double until)
{
    gauge->stretch = (Range){gauge->stretch.max, until};
    gauge->edges_before = gauge->cursor.engine.edges;
    gauge->measure = measure_begin();
}

bool timeline_measure(Timeline *timeline, Gauge *gauge, size_t *budget)
{
    if (!gauge->placed) { /* a search that runs out leaves bookmarks for the next to start from */
        gauge->cursor = timeline->bookmarks[bookmark_before(timeline, gauge->stretch.min)];
        gauge->placed = run(timeline, &gauge->cursor, gauge->stretch.min, NULL, budget);
        gauge->edges_before = gauge->cursor.engine.edges;
    }
    return gauge->placed &&
           run(timeline, &gauge->cursor, gauge->stretch.max, &gauge->measure, budget);
}
