/* One XML part of an .xlsx workbook, unpacked and parsed a block at a time. */
#pragma once

#include <zip.h>

#include "formats/read/xml.h"

/* It stays where it is made. */
typedef struct {
    zip_file_t *file;
    uint64_t size, unpacked; /* bytes: as the archive declares, and so far */
    bool ended;
    char *blocks[2];    /* one is parsed while the next is unpacked, on another thread */
    zip_int64_t length; /* of the next; negative if it is damaged */
    Xml xml;
} WorkbookPart;

/* Fails if the part is missing or over `limit` bytes. On success, call workbook_part_close. */
bool workbook_part_open(WorkbookPart *part, zip_t *zip, const char *name, uint64_t limit,
                        XmlHandlers handlers, void *context, Error *error);
void workbook_part_close(WorkbookPart *part);

/* Parses the next block, and sets `ended` after the last. */
bool workbook_part_step(WorkbookPart *part, Error *error);
