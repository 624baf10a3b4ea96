/* A walk over the changes of a run's pin, for the exports that list them. */
#pragma once

#include "formats/export/export.h"

typedef struct {
    double time;
    bool high;
    double output;
} Change;

/* Returns false to end the walk early. */
typedef bool ChangeVisitor(void *context, Change change);

/* Visits the level at `from`, then each change before the export's end. Fails, before any visit,
 * if there are more than `limit`. */
bool export_walk(const Export *export, double from, double limit, ChangeVisitor *visit,
                 void *context, Error *error);
