/* From a line to the numbers in it. */
#pragma once

#include "formats/table/table.h"

/* What one column holds in one row. */
typedef struct {
    CellKind kind;
    int exponent; /* these two are the number as it was written */
    uint64_t digits;
    double value; /* in base units */
} ParsedCell;

/* The quick way, straight from an input's unread text, for a whole line of nothing but plain
 * numbers. Returns the start of the next line, or NULL for a line of any other kind. */
const char *row_scan_plain(Table *table, const char *at, ParsedCell *entries);

/* The thorough way. Returns false for a line that is no row. */
bool row_scan(Table *table, Slice line, ParsedCell *entries);
