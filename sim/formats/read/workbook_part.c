#include "formats/read/workbook_part.h"

#include "platform/system.h"

#define DAMAGED "this workbook is damaged; open it in a spreadsheet and save it again"

enum { BLOCK_SIZE = 1 << 20 };

static void unpack_next(void *context)
{
    WorkbookPart *part = context;
    part->length = zip_fread(part->file, part->blocks[1], BLOCK_SIZE);
}

bool workbook_part_open(WorkbookPart *part, zip_t *zip, const char *name, uint64_t limit,
                        XmlHandlers handlers, void *context, Error *error)
{
    zip_stat_t status;
    if (zip_stat(zip, name, ZIP_FL_NOCASE, &status) != 0)
        return FAIL(error, "%s is missing, so " DAMAGED, name);
    if (status.size > limit)
        return FAIL(error,
                    "%s unpacks to %.0f MiB, and the limit is %.0f MiB; save the sheet as CSV",
                    name, (double)status.size / (1 << 20), (double)limit / (1 << 20));
    *part = (WorkbookPart){zip_fopen_index(zip, status.index, 0), .size = status.size};
    if (!part->file)
        return FAIL(error, DAMAGED);
    for (size_t i = 0; i < COUNT_OF(part->blocks); i++)
        part->blocks[i] = memory_allocate(BLOCK_SIZE, 1);
    unpack_next(part);
    xml_begin(&part->xml, handlers, context);
    return true;
}

void workbook_part_close(WorkbookPart *part)
{
    xml_end(&part->xml);
    zip_fclose(part->file);
    free(part->blocks[0]);
    free(part->blocks[1]);
}

/* libzip does not hold a member to its declared size, so that is done here. */
bool workbook_part_step(WorkbookPart *part, Error *error)
{
    char *block = part->blocks[1];
    const zip_int64_t length = part->length;
    part->blocks[1] = part->blocks[0];
    part->blocks[0] = block;
    if (length < 0 || (part->unpacked += (uint64_t)length) > part->size)
        return FAIL(error, DAMAGED);
    part->ended = length == 0;

    Task *task = length == BLOCK_SIZE ? system_start_task(unpack_next, part) : NULL;
    const bool parsed = xml_feed(&part->xml, (Slice){block, block + length}, error);
    if (task)
        system_finish_task(task);
    else
        unpack_next(part);
    return parsed || FAIL_AT(error, "the workbook");
}
