/* Opening a file by its name, whatever kind it is. */
#pragma once

#include "app/request.h"
#include "json/json.h"

/* A file that has been read: a JSON document, firmware, or else a capture. */
typedef struct {
    char *path; /* for messages; NULL if there was no file */
    cJSON *json;
    Image *image; /* which comes with a document that has it as the source */
    Capture capture;
} LoadedFile;

/* `name` is a path, "-" or a bundled example; with NULL the document is empty. Fails if the file
 * cannot be read, or if an export would replace it. Call loaded_free whatever the outcome. */
bool load_file(const Request *request, const char *name, LoadedFile *loaded);
void loaded_free(LoadedFile *loaded);

/* The same, for a file that has to be a capture. */
bool load_capture(const Request *request, const char *name, LoadedFile *loaded);

/* Says that there is no `what` of that name, and suggests the nearest example. */
bool load_fail_to_find(const char *what, const char *name, Error *error);

/* Applies the request's overrides to the JSON. A capture gets one that has it as the source. */
bool load_json(const Request *request, LoadedFile *loaded, Origin *origin);

/* The same, and reads it. Returns NULL on failure. */
Scenario *load_scenario(const Request *request, LoadedFile *loaded);
