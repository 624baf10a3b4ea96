/* The bundled examples, in the order of the course. */
#pragma once

#include "base/error.h"
#include "base/text.h"

typedef struct {
    Label name, title;
    Label group; /* "Lab 1.5", "intro", "circuits" */
} Example;

typedef ARRAY(Example) Examples;

/* free(items) releases them, whatever the outcome. */
bool examples_list(Examples *examples, Error *error);
