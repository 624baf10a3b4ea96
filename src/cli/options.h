/* The command line's options. One table parses them and describes them. */
#pragma once

#include "draw/figure.h"
#include "formats/read/read.h"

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
} OptionGroup;

typedef struct {
    Label key;
    const char *value;
} Override;

typedef ARRAY(const char *) Words;

/* The strings are the program's arguments. A number that was not given is NaN. */
typedef struct {
    char **words; /* those that are not options */
    size_t word_count;
    uint64_t given;    /* a bit for each row of the table */
    Warnings warnings; /* about options that have no effect */

    ARRAY(Override) overrides;
    double from, to, step;
    bool json;
    Words exports;
    ReadOptions reading;
    Words channels;
    Size size;         /* zero if not given */
    const char *theme; /* NULL if not given */
    const char *input, *output;
    double tolerance;
    bool view;
    const char *ripple, *series; /* NULL if not given */
    double settle, stages, current, droop, voltage, precision, tick;
    double harmonics;
    double slide, display;
    bool full_screen;
    bool help, version;
} Options;

/* With none given. */
Options options_usual(void);

bool options_parse(int count, char **arguments, Options *options, Error *error);
void options_free(Options *options);

/* The name of an option that was given and lies outside `groups`, or NULL. */
const char *options_outside(const Options *options, unsigned groups);

/* From --from and --to; infinite where they leave it open. */
Range options_times(const Options *options);

/* Whether a key that begins like this is overridden. */
bool options_override(const Options *options, const char *key);

/* The scenario's key that an option of this name is short for; or else the name. */
const char *options_key_for(const char *name);

void options_print_help(unsigned groups);
