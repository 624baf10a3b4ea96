#include "formats/read.h"

static const Reader *const readers[] = {&vcd_reader};

bool capture_read(Input *input, Capture *capture, Error *error)
{
    *capture = (Capture){0};
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        if (!readers[i]->recognise(input->unread))
            continue;
        const bool read = readers[i]->read(input, capture, error);
        /* A failure of the stream is the cause of whatever the reader made of it. */
        if (input_check(input, error) && read)
            return true;
        capture_free(capture);
        return false;
    }
    return FAIL(error, "%s: this is neither a JSON scenario nor a VCD trace", input->name);
}
