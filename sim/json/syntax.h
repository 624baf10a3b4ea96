/* The pass over JSON text that comes before cJSON, which takes no comments and can say of a
 * mistake only roughly where it is, and not what. */
#pragma once

#include "base/error.h"

enum { JSON_DEPTH_LIMIT = 64, JSON_VALUE_LIMIT = 2000000 };

typedef ARRAY(int) JsonLines;

/* Blanks out comments and trailing commas, checks what is left, and lists the line of each value in
 * the order of the text. An error begins "line:column: ". */
bool json_make_plain(char *text, JsonLines *lines, Error *error);
