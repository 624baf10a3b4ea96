/* What a client asks of the application. The command line fills it in from its options, and the
 * window from its controls. */
#pragma once

#include "draw/figure.h"
#include "scenario/scenario.h"

/* A change to one key of a scenario, as scenario_override takes it. */
typedef struct {
    Label key;
    const char *value;
} Override;

typedef ARRAY(const char *) Words;

/* It owns none of its strings or lists, so it may be copied. */
typedef struct {
    ARRAY(Override) overrides;
    Range times; /* the part of a run or capture to use, in seconds; infinite where it is open */

    ReadOptions reading;
    bool is_interactive;        /* what is in doubt can be chosen afterwards, in the window */
    Words channels;             /* of a capture, to look at; none means all */
    const char *input, *output; /* the channels to compare; NULL to choose by evidence */
    double tolerance;           /* of a comparison, as a share */

    Words exports;                   /* the files to write */
    double step;                     /* seconds between the rows of a CSV; 0 to choose */
    Size size;                       /* of a picture; zero for the usual one */
    const char *theme;               /* NULL for the usual one */
    void (*wrote)(const char *path); /* told of each file that is finished; or NULL */

    const Progress *progress; /* or NULL */
    Error *error;             /* filled in by whatever fails */
} Request;

/* One that asks for nothing in particular. */
Request request_make(const Progress *progress, Error *error);

/* Whether a key that begins with `key` is overridden. */
bool request_overrides(const Request *request, const char *key);

bool request_has_times(const Request *request);

/* The part of the scenario's run that is asked for. If the scenario leaves its duration open, a
 * later end lengthens the run. Fails if the times lie outside it. */
bool request_times_in_run(const Request *request, Scenario *scenario, Range *times);

/* Fails if one of the exports would replace the file `input`, which may be NULL. */
bool request_spares(const Request *request, const char *input);
