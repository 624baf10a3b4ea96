/* The cells of a line of text, and what each holds. */
#pragma once

#include "base/number.h"
#include "base/quantity.h"

typedef struct {
    char separator; /* a space stands for any run of white space */
    char mark;      /* the decimal mark; 0 while either will do */
} Dialect;

/* for (Cells cells = cells_of(line, dialect); cells_next(&cells, &cell);) */
typedef struct {
    Slice rest;
    char separator;
    bool begun, done;
} Cells;

static inline Cells cells_of(Slice line, Dialect dialect)
{
    return (Cells){.rest = line, .separator = dialect.separator};
}

/* The cell comes without its quotes or the white space around it. */
bool cells_next(Cells *cells, Slice *cell);

/* Blank if the line is shorter. */
Slice cell_at(Slice line, Dialect dialect, size_t index);

/* Whether all of its cells are. */
bool line_is_blank(Slice line, Dialect dialect);

/* A line without the "#", "%", ";" or "//" that makes it a comment. */
Slice line_uncommented(Slice line, Dialect dialect);

typedef enum {
    CELL_BLANK,
    CELL_NUMBER,
    CELL_STAMP,   /* a time of day, perhaps with a date */
    CELL_MISSING, /* marked as over range, or as not a number */
    CELL_UNKNOWN, /* a logic analyser's X */
    CELL_TEXT,
} CellKind;

typedef struct {
    CellKind kind;
    Decimal number; /* with any prefix applied; a stamp is in nanoseconds */
    Unit unit;      /* as in "-14.0mV" */
    Slice label;    /* as in "Vc:2.5" */
    char mark;      /* the decimal mark that it has, or 0 */
    bool doubtful;  /* that mark might group thousands, as in "1,234"; or a stamp is like "1:05" */
} Cell;

Cell cell_read(Slice text, char mark);
