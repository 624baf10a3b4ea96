/* The one reader of tables in text. Its stages share a Table, and run in this order:
 *
 *     sniff     the separator, the decimal mark, and which lines at the start are rows
 *     heading   the columns' names and units
 *     layout    what a known instrument's settings add to those
 *     roles     which columns are times and which are signals
 *     rows      the whole file, streamed
 *     channels  the time axes, and a channel for each signal
 *
 * The first four see only the start of the file. */
#pragma once

#include "formats/reader.h"
#include "formats/table/cell.h"

enum {
    TABLE_COLUMN_LIMIT = 1024,
    TABLE_ROW_LIMIT = 100000000,
    TABLE_VALUE_LIMIT = 400000000,
};

typedef enum {
    ROLE_NONE,
    ROLE_TIME,
    ROLE_SIGNAL,
    ROLE_MARGIN, /* blank in every row, so that text in it gives a line away as no row */
} Role;

/* What the sniffing saw of a column. */
typedef struct {
    size_t numbers, stamps, texts;
    size_t rises, falls, counts_up; /* from one number to the next; the last, by exactly 1 */
    size_t fractions, padded;       /* the latter are whole numbers such as 007 */
    Range steps;                    /* of the rises */
    double first, last;             /* numbers, or stamps in seconds */
    bool short_stamps;              /* such as 1:05, which may be minutes or hours */
    uint64_t digest;
} ColumnStats;

/* A signal is kept as one byte a row for as long as it holds nothing but these. */
typedef enum { BIT_LOW, BIT_HIGH, BIT_UNKNOWN, BIT_BLANK } Bit;

typedef struct {
    Label name;
    Label unit;    /* its symbol with no prefix; empty if the file does not say */
    int exponent;  /* of the prefix */
    double factor; /* for what a prefix cannot express */
    bool in_rows;  /* most rows have a number here */
    Label label;   /* "Vc" in "Vc:2.5", or "Vc:" as a cell of its own; every row has it */
    bool is_index; /* it only numbers the rows */
    char mark;     /* the decimal one */
    ColumnStats stats;
    Role role;

    unsigned decimals; /* in its last number, from 1 to 8 */
    ARRAY(uint8_t) bits;
    Numbers values;
    uint64_t first_stamp, last_stamp;
} TableColumn;

/* Something that was passed over, to be warned of. */
typedef struct {
    size_t count, first_line;
} SkipCount;

/* A time axis, and the columns from `first` up to `end` whose signals it governs. */
typedef struct {
    size_t first, end;
    TableColumn *column; /* NULL if the rows are just evenly spaced */
    Numbers times;
    size_t rows, rows_seen; /* in the run that is kept, and in all */

    SkipCount untimed; /* rows with no time since the last that had one */
    size_t run;
    double run_start, latest;
    uint64_t most_digits; /* these two tell how finely the times were written */
    int least_exponent;
} TimeAxis;

typedef struct {
    const ReadOptions *options;
    Capture *capture;
    bool is_of_cells; /* see table_read_cells */
    Dialect dialect;
    ARRAY(Slice) lines;   /* the start of the file, good until the rows are read */
    size_t first_row;     /* among them */
    size_t rows_expected; /* a guess, for making room */
    double bytes_a_line;  /* in the file, on average */
    TableColumn *columns;
    size_t column_count;
    bool keys_in_margin; /* rows begin with a blank cell, and settings with a word */

    double start, step;   /* of rows with no time column; `step` is 0 if unknown */
    bool units_known;     /* what the heading leaves unsaid is seconds and volts */
    bool seconds_assumed; /* a column of times has no unit, and was taken as seconds */
    double volts_step;    /* for signals in volts or millivolts: the least step that they make */
    ARRAY(TimeAxis) time_axes;
    size_t wanted_run; /* of those that follow one another */

    SkipCount rows_below, text_lines, bad_cells, missing_cells, stray_rows;
} Table;

/* Errors are given their file by the caller. */
bool table_sniff(Table *table, Slice head, bool whole, Error *error);
void table_read_heading(Table *table);
bool table_apply_layout(Table *table, Error *error);
bool table_assign_roles(Table *table, Error *error);
bool table_read_rows(Table *table, Input *input, Error *error);
bool table_make_channels(Table *table, Error *error);

/* Takes a unit such as "mV" or "(us)" as the column's. Returns false if it is none that is known.
 */
bool column_take_unit(TableColumn *column, Slice text);

/* Turns the column's bits into values. Returns false if memory runs out. */
bool column_widen(TableColumn *column);

static inline bool column_has_unit(const TableColumn *column, const char *symbol)
{
    return strcmp(column->unit.text, symbol) == 0;
}

static inline void skip_count_add(SkipCount *skipped, size_t line)
{
    if (skipped->count++ == 0)
        skipped->first_line = line;
}

/* Whether a cell has a label other than its column's, which marks its line as a message. */
static inline bool column_label_differs(const TableColumn *column, Slice text, Cell cell)
{
    if (cell.label.at)
        return !slice_equals(cell.label, column->label.text);
    return column->label.text[0] && !column->in_rows && !slice_equals(text, column->label.text);
}
