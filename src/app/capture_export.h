/* The channels and times of a capture that are asked for, made ready to show and to export. */
#pragma once

#include "app/export.h"
#include "app/load.h"

/* It points into itself, so it stays where it is made. */
typedef struct {
    const Request *request;
    char *title;
    ARRAY(const Channel *) channels;
    Range times; /* infinite where the options leave them open */
    Exporter exporter;
} CaptureExport;

/* Call capture_export_free whatever the outcome. */
bool capture_export_make(const Request *request, const LoadedFile *loaded,
                         CaptureExport *selection);
void capture_export_free(CaptureExport *selection);
