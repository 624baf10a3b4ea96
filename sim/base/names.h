/* A list of strings, which it owns. */
#pragma once

#include "base/memory.h"

typedef ARRAY(char *) Names;

/* Takes over the string. */
void names_add(Names *names, char *name);
void names_free(Names *names);
