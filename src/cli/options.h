/* The command line's options. One table parses them and describes them. */
#pragma once

#include "app/request.h"

/* A command takes options a group at a time. */
typedef enum {
    GROUP_SCENARIO = 1 << 0,
    GROUP_TIMES = 1 << 1,
    GROUP_JSON = 1 << 2,
    GROUP_EXPORT = 1 << 3,
    GROUP_STEP = 1 << 4,
    GROUP_PICTURE = 1 << 5,
    GROUP_READING = 1 << 6,
    GROUP_CHANNELS = 1 << 7,
    GROUP_COMPARE = 1 << 8,
    GROUP_DESIGN = 1 << 9,
    GROUP_SPECTRUM = 1 << 10,
    GROUP_DECK = 1 << 11,
    GROUP_WINDOW = 1 << 12,
    GROUP_PARTS = 1 << 13,
    GROUP_GENERAL = 1 << 14,
    GROUP_RESPONSE = 1 << 15,
    GROUP_TOLERANCE = 1 << 16,
} OptionGroup;

/* The strings are the program's arguments. Unless a default is named, what is not given is 0. */
typedef struct {
    char **words; /* those that are not options */
    size_t word_count;
    uint64_t given;    /* a bit for each row of the table */
    Warnings warnings; /* about options that have no effect */
    Request request;

    const char *ripple, *series, *tolerance;
    Words frequencies;
    double settle; /* infinite unless given */
    double current, droop, voltage, precision, tick, cutoff;
    size_t stages, harmonics, slide, display;
    bool active, json, view, full_screen, help, version;
} Options;

bool options_parse(int count, char **arguments, Options *options, Error *error);
void options_free(Options *options);

/* "10%" or "0.1". */
bool options_parse_share(const char *text, double *share, Error *error);

bool options_given(const Options *options, const char *name);

/* The name of an option that was given and lies outside `groups`, or NULL. */
const char *options_outside(const Options *options, unsigned groups);

/* The scenario's key that an option of this name is short for; or else the name. */
const char *options_key_for(const char *name);

void options_print_help(unsigned groups);
