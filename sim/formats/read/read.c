#include "formats/read/read.h"

#include "formats/read/foreign.h"

enum { BINARY_FILE_LIMIT = 1 << 30 };

/* The first that recognises a file reads it. Any text may be a table, so that comes last. */
static const Reader *const readers[] = {
    &archive_reader,    &spice_raw_reader, &isf_reader,      &keysight_reader, &lecroy_reader,
    &logger_pro_reader, &vcd_reader,       &labelled_reader, &table_reader,
};

bool capture_read_as(const Reader *reader, Input *input, const ReadOptions *options,
                     Capture *capture, Error *error)
{
    if (reader->read_text) {
        const bool read = reader->read_text(input, options, capture, error);
        return input_check(input, error) &&
               read; /* a failed stream is the cause of any other error */
    }
    char *bytes;
    size_t length;
    if (!input_read_bytes(input, BINARY_FILE_LIMIT, &bytes, &length, error))
        return false;
    const bool read = reader->read_bytes((Slice){bytes, bytes + length}, options, input->progress,
                                         capture, error);
    free(bytes);
    return read || FAIL_AT(error, "%s", input->name);
}

static void warn_of_idle_options(const ReadOptions *options, Capture *capture)
{
    const bool for_table =
        options->time || options->time_unit > 0 || options->scale != 0 || options->mark ||
        (options->run > 1 && capture->run_count == 0) ||
        (options->rate > 0 && !slice_starts(slice_of(capture->format), "sigrok"));
    if (for_table && !capture->is_table)
        warnings_add(&capture->warnings, "this kind of file states its own times and units, so the "
                                         "options for reading a table are not used");
    if (options->sheet && capture->sheets.count == 0)
        warnings_add(&capture->warnings, "this is not a workbook, so --sheet is not used");
}

bool capture_read(Input *input, const ReadOptions *options, Capture *capture, Error *error)
{
    *capture = (Capture){0};
    const Reader *const *reader = readers;
    while (!(*reader)->recognise((*reader)->read_bytes ? input->head : input->unread))
        reader++;
    if (*reader == &table_reader && !input_check(input, error))
        return false;
    if (*reader == &table_reader && foreign_explain(input, error))
        return FAIL_AT(error, "%s", input->name);

    if (!capture_read_as(*reader, input, options, capture, error)) {
        capture_free(capture);
        return false;
    }
    warn_of_idle_options(options, capture);
    return true;
}
