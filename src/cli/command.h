/* A command of the program. Each is one file that ends in one of these. */
#pragma once

#include "cli/options.h"

/* The exit status. */
typedef enum {
    STATUS_DONE = 0,
    STATUS_NOT_MET = 1, /* the comparison or the design's target */
    STATUS_BAD_INPUT = 2,
    STATUS_INTERRUPTED = 130,
} Status;

/* What a command is asked to do. */
typedef struct {
    const Options *options;
    const Request *request; /* the options' own */
    char *const *files;
    size_t file_count;
    const Progress *progress;
    Error *error; /* to be set with STATUS_BAD_INPUT */
} Job;

typedef struct {
    const char *name;
    const char *arguments;
    const char *summary;
    const char *details;
    const char *examples;
    unsigned groups; /* of options */
    size_t least_files, most_files;
    Status (*run)(const Job *job);
} Command;

extern const Command view_command, run_command, inspect_command, compare_command, sweep_command,
    design_command, spectrum_command, response_command, examples_command;

static inline Status status_of(bool done)
{
    return done ? STATUS_DONE : STATUS_BAD_INPUT;
}

static inline Status status_of_target(bool done, bool met)
{
    return done && !met ? STATUS_NOT_MET : status_of(done);
}
