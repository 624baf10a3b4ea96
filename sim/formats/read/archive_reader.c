/* Tells the kinds of ZIP archive apart, by a member that each has. */
#include "formats/read/archive.h"
#include "formats/read/foreign.h"

static const struct {
    const char *member;
    ReadArchive *read;
} kinds[] = {
    {"metadata", sigrok_read},
    {"xl/workbook.xml", workbook_read},
};

static bool recognise(Slice head)
{
    return slice_skip(&head, "PK\3\4");
}

static bool read_archive(Slice bytes, const ReadOptions *options, const Progress *progress,
                         Capture *capture, Error *error)
{
    zip_source_t *source = zip_source_buffer_create(bytes.at, slice_length(bytes), 0, NULL);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (!zip) {
        zip_source_free(source);
        return FAIL(error, "this ZIP archive is damaged or cut short; copy or save it again");
    }
    size_t kind = 0;
    while (kind < COUNT_OF(kinds) && zip_name_locate(zip, kinds[kind].member, 0) < 0)
        kind++;
    if (kind == COUNT_OF(kinds))
        foreign_explain_archive(bytes, error);
    const bool read =
        kind < COUNT_OF(kinds) && kinds[kind].read(zip, options, progress, capture, error);
    zip_discard(zip);
    return read;
}

const Reader archive_reader = {recognise, .read_bytes = read_archive};
