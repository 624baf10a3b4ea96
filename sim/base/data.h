/* The files that ship with the program: examples and themes. */
#pragma once

#include "base/error.h"

typedef enum { DATA_EXAMPLES, DATA_THEMES } DataKind;

typedef ARRAY(char *) Names;

/* A new string: the path of the bundled file called `name`, or NULL if there is none. */
char *data_find(DataKind kind, const char *name);

/* In alphabetical order, without their endings. */
Names data_names(DataKind kind);
void names_free(Names *names);
