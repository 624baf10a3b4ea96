/* How long work tells its caller that it is alive, and learns that it should stop. */
#pragma once

#include "base/error.h"

typedef struct {
    /* `done` runs from 0 to 1, or is NaN when unknown. With no `activity` there is nothing to
     * show. Returns false to stop the work. */
    bool (*report)(void *context, const char *activity, double done);
    void *context;
} Progress;

/* `progress` may be NULL. */
static inline bool progress_report(const Progress *progress, const char *activity, double done,
                                   Error *error)
{
    return !progress || progress->report(progress->context, activity, done) ||
           FAIL(error, "interrupted");
}
