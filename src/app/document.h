/* A document is one thing that the scope can show: a scenario, a capture or a comparison. Each
 * slide of a deck is a document. */
#pragma once

#include "app/capture_export.h"
#include "app/file_comparison.h"
#include "app/scenario_export.h"

/* It points into itself, so it lives on the heap. */
typedef struct {
    /* What it was made from, so that it can be loaded again. */
    Request request;
    char *file;     /* its scenario, deck or capture; or NULL */
    size_t slide;   /* in that deck, from 1; or 0 */
    Names captures; /* that it is compared with, besides any that the slide names */
    Names files;    /* all that it was read from, the main one first */
    uint64_t stamp; /* document_stamp at that time */

    char *title, *caption; /* a slide's own; or NULL */
    LoadedFile loaded;
    const cJSON *json;  /* of the scenario; or NULL */
    Scenario *scenario; /* or NULL. A comparison owns its scenario. */
    Warnings warnings;

    /* The first that applies is in use: there is a comparison, there is a scenario, or neither. */
    FileComparison *comparison;
    ScenarioExport simulation;
    CaptureExport capture;
} Document;

typedef ARRAY(Document *) Documents;

void documents_add(Documents *documents, Document *document);
void documents_free(Documents *documents);
void document_free(Document *document);

/* Takes over the file, and adds its document, or one for each slide of a deck. A deck ignores the
 * request's overrides. Call documents_free whatever the outcome. */
bool documents_make(const Request *request, LoadedFile *file, Documents *documents);

/* Takes over a comparison that has been run. */
Documents documents_of_comparison(const Request *request, FileComparison *comparison);

/* Loading for the window, on another thread. */
typedef struct {
    const Document *current; /* to be loaded again, if `dropped` is NULL */
    char *dropped;           /* a file to open, or to compare with `current` */
    Progress progress;

    Documents loaded;
    bool replaces_all; /* they are a whole deck */
    bool done;
    Error error;
} LoadTask;

/* Fills in the second half of a LoadTask. */
void load_task_run(void *context);

/* Its first parameter is a Document. */
Scope document_open_scope(const void *document, bool interactive);
const char *document_title(const Document *document);

/* A number that changes whenever one of the document's files does. */
uint64_t document_stamp(const Document *document);

/* Writes the request's exports: a page for each slide, or any format of a lone document. */
bool documents_export(const Request *request, Document *const *documents, size_t count);
