#include "formats/read/read.h"

#include "formats/read/foreign.h"

static const Reader *const readers[] = {&vcd_reader, &sigrok_reader, &labelled_reader,
                                        &table_reader};

static bool has_table_options(const ReadOptions *options)
{
    return options->time || options->time_unit > 0 || options->scale != 0 || options->run > 1 ||
           options->mark;
}

bool capture_read(Input *input, const ReadOptions *options, Capture *capture, Error *error)
{
    *capture = (Capture){0};
    const Reader *const *reader = readers;
    while (!(*reader)->recognise(input->unread))
        reader++;
    if (*reader == &table_reader && foreign_explain(input, error))
        return FAIL_AT(error, "%s", input->name);

    const bool read = (*reader)->read(input, options, capture, error);
    /* A failure of the stream is the cause of whatever the reader made of it. */
    if (!input_check(input, error) || !read) {
        capture_free(capture);
        return false;
    }
    if (!(*reader)->takes_options &&
        (has_table_options(options) || (options->rate > 0 && *reader == &vcd_reader)))
        warnings_add(&capture->warnings, "this kind of file states its own times and units, so the "
                                         "options for reading a table are not used");
    return true;
}
