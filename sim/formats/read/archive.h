/* The formats that are ZIP archives. The packed bytes are held, and their members are streamed. */
#pragma once

#include <zip.h>

#include "formats/reader.h"

/* The caller names the file in errors. */
typedef bool ReadArchive(zip_t *zip, const ReadOptions *options, const Progress *progress,
                         Capture *capture, Error *error);

ReadArchive sigrok_read, workbook_read;
