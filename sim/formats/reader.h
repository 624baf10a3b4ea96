/* What every reader of a capture file has in common. */
#pragma once

#include "formats/capture.h"
#include "platform/input.h"

/* What the user says of a file that does not say it itself. Zero is "not given". */
typedef struct {
    const char *time;  /* the time column's name or position */
    double time_unit;  /* seconds for each unit in that column */
    double rate;       /* samples a second, in place of any time column */
    double scale;      /* volts for each unit in the signals' columns */
    size_t run;        /* from 1 */
    char mark;         /* the decimal mark */
    const char *sheet; /* a workbook's, by name or position */
} ReadOptions;

/* The options' names, as a scenario's source has them, ending in NULL. */
enum { READ_OPTION_COUNT = 7 };
extern const char *const read_option_keys[READ_OPTION_COUNT + 1];

/* `text` must outlive the options. */
bool read_options_set(ReadOptions *options, const char *key, const char *text, Error *error);

/* Whatever is given in `over` takes the place of what is in `options`. */
void read_options_overlay(ReadOptions *options, const ReadOptions *over);

/* One kind of file. It has `read_text` or `read_bytes`. */
typedef struct {
    /* Looks at the start of the file: as text, or for `read_bytes`, exactly as it is. */
    bool (*recognise)(Slice head);
    /* Errors name the file, and the line where there is one. */
    bool (*read_text)(Input *input, const ReadOptions *options, Capture *capture, Error *error);
    /* Gets the whole file, followed by a NUL. The caller names the file in errors. */
    bool (*read_bytes)(Slice bytes, const ReadOptions *options, const Progress *progress,
                       Capture *capture, Error *error);
} Reader;

/* Fails unless the run that is asked for is among `count` that follow one another. Sets `run`, from
 * 0, and warns if there are others. */
bool reader_choose_run(const ReadOptions *options, size_t count, Capture *capture, size_t *run,
                       Error *error);

extern const Reader archive_reader, spice_raw_reader, isf_reader, keysight_reader, lecroy_reader,
    logger_pro_reader, vcd_reader, labelled_reader, table_reader;

/* The table reader, for text that was made from cells: it has tabs between them, and a point in
 * a number is the decimal mark. The caller names the file in errors. */
bool table_read_cells(Input *input, const ReadOptions *options, Capture *capture, Error *error);
