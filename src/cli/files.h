/* Writing the files that -o names. */
#pragma once

#include "cli/command.h"
#include "scope/scope.h"

/* One kind of file that a command can write. */
typedef struct {
    const char *ending;
    /* `context` is the command's own. */
    bool (*write)(const void *context, FILE *file, Error *error);
    bool (*fits)(const void *context, Error *error); /* within its limits; or NULL */
} FileKind;

/* All that a command can write. Pictures, as PNG, SVG or PDF, come with it. */
typedef struct {
    const FileKind *kinds;
    size_t kind_count;
    Scope (*open_scope)(const void *context, size_t page); /* set up for the picture */
    const void *context;
    const char *theme;     /* for pictures, if the options name none; NULL for the window's own */
    const char *inputs[8]; /* files that must not be written over, beyond those named; or NULL */
    size_t pages;          /* of a picture; 0 is as good as 1 */
} Offer;

/* Checks the names and the limits, so that a mistake shows before any long work. */
bool files_check(const Job *job, const Offer *offer);

/* Fails if one of them would take the place of this file, which may be NULL. */
bool files_keep_input(const Job *job, const char *input);

bool files_want_picture(const Job *job);

/* Each file appears whole or not at all. */
bool files_write(const Job *job, const Offer *offer);
