/* Talking to the person at the terminal. Results go to standard output, the rest to standard error.
 */
#pragma once

#include <cJSON.h>

#include "cli/options.h"

/* Catches Ctrl-C from now on. Work that goes on for long shows how far it is, if anyone can see. */
Progress terminal_progress(void);
bool terminal_interrupted(void);

/* One line to standard error. */
void terminal_note(const char *format, ...) PRINTF_LIKE(1);

void terminal_note_written(const char *path);

/* `source` names the file that they are about, or is NULL. */
void terminal_warn(const char *source, const Warnings *warnings);

/* Adds the options' warnings and the others to the object, prints it and frees it. */
void terminal_print_json(cJSON *object, const Options *options, const Warnings *warnings);

/* A list that may be too long to hold in memory as JSON. */
typedef struct {
    const char *key;
    size_t count;
    cJSON *(*make_item)(const void *context, size_t index);
    const void *context;
} JsonList;

/* As terminal_print_json, with the list as the object's last member. */
void terminal_print_json_list(cJSON *object, const JsonList *list, const Options *options,
                              const Warnings *warnings);

/* Prints the text, then spaces up to `width` characters, and one at least. */
void terminal_print_cell(const char *text, size_t width);
