/* Messages for the user: the one error that stops a job, and the warnings that do not.
 *
 * A function that can fail returns false and fills in an Error with the cause and the fix. Callers
 * on the way out put the place in front: "lab.json:4: filter.c: 10kHz is a frequency; ...". */
#pragma once

#include "base/names.h"

typedef struct {
    char message[1024];
} Error;

void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts "place: " before the message. */
void error_locate(Error *error, const char *format, ...) PRINTF_LIKE(2);

void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* For `return FAIL(...)`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_AT(error, ...) (error_locate(error, __VA_ARGS__), false)
#define FAIL_MEMORY(error) FAIL(error, "out of memory; close other programs or use a smaller file")

typedef Names Warnings;

/* A warning that is already in the list is not added again. */
void warnings_add(Warnings *warnings, const char *format, ...) PRINTF_LIKE(2);

/* Adds each of `others`, with "place: " before it unless `place` is NULL. */
void warnings_add_all(Warnings *warnings, const char *place, const Warnings *others);

/* Where the input could cause any number of warnings, they stop at this many. */
enum { WARNINGS_WORTH_READING = 10 };

/* Whether the list has a warning that differs from this one only in its numbers. */
bool warnings_have_similar(const Warnings *warnings, const char *warning);
