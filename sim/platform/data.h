/* The files that ship with the program: examples, sketches and themes. */
#pragma once

#include "base/names.h"

typedef enum { DATA_EXAMPLES, DATA_SKETCHES, DATA_THEMES, DATA_COMPILED } DataKind;

/* A new string: where `name` would be among those files. */
char *data_path(DataKind kind, const char *name);

/* A new string: the path of the bundled file called `name`, or NULL if there is none. */
char *data_find(DataKind kind, const char *name);

/* In alphabetical order, without their endings. */
Names data_names(DataKind kind);