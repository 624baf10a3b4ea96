/* One sheet of an .xlsx workbook. It is turned into lines of text, a row to a line, as the table
 * reader asks for them. */
#pragma once

#include <zip.h>

#include "formats/reader.h"

/* A time is stored as a number of days, and only its cell's style says that it is one. */
typedef enum { STYLE_NUMBER, STYLE_TIME, STYLE_TIME_IN_MINUTES } CellStyle;

/* What a workbook's sheets share. */
typedef struct {
    TextBuffer strings;
    ARRAY(uint32_t) string_ends;
    ARRAY(uint8_t) styles; /* a CellStyle for each style's number */
} SheetShared;

/* `damaged` is set if the failure is the file's, and not just that the sheet holds no table. */
bool sheet_read(zip_t *zip, const char *part, const SheetShared *shared, const ReadOptions *options,
                const Progress *progress, Capture *capture, bool *damaged, Error *error);
