/* What the options make of a scenario: the times to measure, and the files to write. */
#pragma once

#include "cli/files.h"
#include "cli/load.h"
#include "formats/export/export.h"

/* It points into itself, so it stays where it is made. */
typedef struct {
    Scenario *scenario;
    Engine engine;
    bool times_given;
    Export export; /* its window is the one that is measured */
    Offer offer;
} Plan;

/* From --from and --to. A --to beyond a duration that the scenario left open lengthens the run. */
bool plan_times(const Options *options, Scenario *scenario, Range *times, Error *error);

bool plan_make(const Job *job, const LoadedFile *loaded, Scenario *scenario, Plan *plan);

Scope plan_open_scope(const Plan *plan, bool interactive);
