/* JSON as people write it, through cJSON: comments and trailing commas are allowed, and every
 * value remembers its line. */
#pragma once

#include <cJSON.h>

#include "platform/input.h"

enum { JSON_SIZE_LIMIT = 16 << 20 };

/* Call once, first. From then on no cJSON function fails for lack of memory: see memory.h. */
void json_initialise(void);

/* Whether text that starts like this is meant as JSON. */
bool json_recognise(Slice head);

/* These return NULL on failure, with an error that gives the name, line and column. */
cJSON *json_read(Input *input, Error *error);
cJSON *json_read_file(const char *path, Error *error);

/* For a value typed on a command line, which has no lines to remember. */
cJSON *json_parse(const char *text, Error *error);

/* The line on which a value began, or 0 if it did not come from a file. */
size_t json_line(const cJSON *value);
void json_set_line(cJSON *value, size_t line);
void json_forget_lines(cJSON *value);

/* A number that prints with all of its digits, or null if it is not finite. */
cJSON *json_number(double value);
void json_add_number(cJSON *object, const char *key, double value);

void json_append_texts(cJSON *list, const Names *texts);

/* Adds an empty object to the list, and returns it. */
cJSON *json_append_object(cJSON *list);
