/* A scenario made ready to measure and to export. */
#pragma once

#include "app/export.h"
#include "formats/export/export.h"

/* It points into itself, so it stays where it is made. */
typedef struct {
    Scenario *scenario;
    Engine engine;
    bool times_given;
    Export export; /* its window is the one that is measured */
    Exporter exporter;
} ScenarioExport;

/* Fails if the request's times lie outside the run, or an export would pass a limit. */
bool scenario_export_make(const Request *request, Scenario *scenario, ScenarioExport *ready);
