/* What every reader of a capture file has in common. */
#pragma once

#include "formats/capture.h"
#include "platform/input.h"

/* What the user says of a file that does not say it itself. Zero is "not given". */
typedef struct {
    const char *time; /* the time column's name or position */
    double time_unit; /* seconds for each unit in that column */
    double rate;      /* samples a second, in place of any time column */
    double scale;     /* volts for each unit in the signals' columns */
    size_t run;       /* from 1 */
    char mark;        /* the decimal mark */
} ReadOptions;

/* The options' names, as a scenario's source has them, ending in NULL. */
extern const char *const read_option_keys[];

/* `text` must outlive the options. */
bool read_options_set(ReadOptions *options, const char *key, const char *text, Error *error);

/* Whatever is given in `over` takes the place of what is in `options`. */
void read_options_overlay(ReadOptions *options, const ReadOptions *over);

/* One kind of file. */
typedef struct {
    /* Looks at the start of the file. */
    bool (*recognise)(Slice head);
    /* Errors name the file, and the line where there is one. */
    bool (*read)(Input *input, const ReadOptions *options, Capture *capture, Error *error);
    bool takes_options; /* beyond the rate */
} Reader;

extern const Reader vcd_reader, sigrok_reader, labelled_reader, table_reader;
