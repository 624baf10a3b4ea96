/* Writing the files that a request names. A file's ending says what to write. */
#pragma once

#include "app/request.h"
#include "scope/state.h"

/* `context` is the Exporter's. */
typedef struct {
    const char *ending;
    bool (*write)(const void *context, FILE *file, Error *error);
    bool (*fits)(const void *context, Error *error); /* checks its limits first; or NULL */
} ExportFormat;

/* All that one result can be written as: its own formats, and a picture as PNG, SVG or PDF. */
typedef struct {
    const ExportFormat *formats;
    size_t format_count;
    Scope (*open_scope)(const void *context, bool interactive); /* for a picture, or the window */
    const void *context;
    const char *theme; /* for pictures, if the request names none; NULL for the window's own */
    size_t pages; /* 0; or else `context` is an array of this many contexts, one for each page */
} Exporter;

/* Checks the names and the limits, so that a mistake shows before any long work. */
bool export_check(const Request *request, const Exporter *exporter);
bool export_picture_format(const char *path, FigureFormat *format, Error *error);
bool export_has_picture(const Request *request);

/* Each file appears whole or not at all. Stops at the first that fails. */
bool export_write(const Request *request, const Exporter *exporter);

/* Removes a file that is half written, for when the process must end at once. */
void export_abandon(void);
