/* Typed reading of a JSON document, with errors that name the file, the line and the key. */
#pragma once

#include "base/quantity.h"
#include "base/range.h"
#include "json/json.h"

typedef struct Field Field;

/* A place in a document. It points at its parent, so it must not outlive it. */
struct Field {
    const cJSON *value; /* NULL if the key is absent or null */
    const Field *parent;
    const char *key; /* NULL for an item of a list */
    size_t index;
    const char *file; /* NULL if the document was made from options alone */
    Error *error;
};

Field field_root(const cJSON *root, const char *file, Error *error);
Field field_member(const Field *object, const char *key);

/* The same as a pointer, which is valid until the end of the block. */
#define MEMBER(object, key) ((const Field[]){field_member(object, key)})

/* for (Field item = field_first(&list); item.value; item = field_next(&item)) */
Field field_first(const Field *list);
Field field_next(const Field *item);

/* Puts the field's place before the message that its error already holds. */
void field_locate(const Field *field);

#define FIELD_FAIL(field, ...) (error_set((field)->error, __VA_ARGS__), field_locate(field), false)

/* Checks for an object whose keys are all among `known`, which ends in NULL, and none repeated. */
bool field_object(const Field *field, const char *const *known);

/* Checks for a list with at least one item. */
bool field_list(const Field *field, const char *example);

bool field_required(const Field *field, const char *example);

/* A key that is null counts as absent. This warns of those that were written in the file. */
void field_warn_of_nulls(const Field *field, Warnings *warnings);

/* The readers below leave their result alone if the field is absent. */

bool field_quantity(const Field *field, Unit unit, Range allowed, double *value);
bool field_whole(const Field *field, Range allowed, double *value);
bool field_flag(const Field *field, bool *flag);

/* Replaces `text`, which is NULL or allocated, with a new string of one line. */
bool field_text(const Field *field, char **text);

/* The same, but just as it is written, for a path. */
bool field_path(const Field *field, char **path);

/* The index of the field's word among `words`, which ends in NULL. */
bool field_choice(const Field *field, const char *const *words, size_t *choice);

/* Refuses a later version of the format than `latest`. */
bool field_version(const Field *root, const char *what, int latest);
