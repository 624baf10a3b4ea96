/* A document is one thing that the scope can show: a scenario, a capture, a comparison, or a page
 * of text. Each slide of a deck is a document. */
#pragma once

#include "app/capture_export.h"
#include "app/file_comparison.h"
#include "app/scenario_export.h"

typedef enum {
    CHOICE_SHEET,
    CHOICE_OUTPUT,
    CHOICE_INPUT,
    CHOICE_TIME_UNIT,
    CHOICE_RATE,
    CHOICE_SCALE,
    CHOICE_R,
    CHOICE_C,
    CHOICE_COUNT
} Choice;

/* What a document is made from, so that it can be made again. It owns all but the request. */
typedef struct {
    Request request;
    char *file;     /* its scenario, deck, sketch or capture; or NULL */
    size_t slide;   /* in that deck, from 1; or 0 */
    cJSON *edited;  /* takes the place of what the file holds, and of the request's overrides; or
                       NULL */
    Image *image;   /* its firmware, if that is compiled already; or NULL */
    Names captures; /* that it is compared with */
    Label choices[CHOICE_COUNT];   /* about those, as typed in the window; empty where the request
                                      holds */
    char *title, *caption, *notes; /* a slide's own; or NULL */
} Recipe;

/* Without its edited scenario and its image. */
Recipe recipe_copy(const Recipe *recipe);
void recipe_free(Recipe *recipe);

/* It points into itself, so it lives on the heap. */
typedef struct {
    Recipe recipe;
    Request request;       /* the recipe's, with its choices */
    Override overrides[2]; /* for R and C */
    Names files;           /* all that it was read from, the main one first */
    uint64_t stamp;        /* document_stamp at that time */
    uint64_t file_stamp;   /* and the recipe's file's own */

    LoadedFile loaded;
    const cJSON *json;  /* of a scenario that can be edited and saved; or NULL */
    Scenario *scenario; /* or NULL. A comparison owns its scenario. */
    Warnings warnings;

    /* The first that applies is in use: there is a page, a comparison, a scenario, or none of them.
     */
    Page page;
    Exporter page_exporter;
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

/* The same, from a recipe, which it takes over. `file` is NULL unless the recipe's has been read
 * already. */
bool documents_cook(Recipe *recipe, LoadedFile *file, Documents *documents);

/* Takes over a comparison that has been run. */
Documents documents_of_comparison(const Request *request, FileComparison *comparison);

/* If `path` is a sketch, adds a page that shows the request's error until the sketch is saved
 * again. */
bool documents_of_broken_sketch(const Request *request, const char *path, Documents *documents);

/* Its first parameter is a Document. */
Scope document_open_scope(const void *document, bool interactive);

const char *document_title(const Document *document);

/* A number that changes whenever one of the document's files does. */
uint64_t document_stamp(const Document *document);

/* Writes the request's exports: a page for each slide, or any format of a lone document. */
bool documents_export(const Request *request, Document *const *documents, size_t count);
