/* Reading a capture or trace of any kind. The kind is told by content, never by name. */
#pragma once

#include "base/input.h"
#include "formats/capture.h"

/* One kind of file. */
typedef struct {
    /* Looks at the start of the file. */
    bool (*recognise)(Slice head);
    /* Errors name the file, and the line where there is one. */
    bool (*read)(Input *input, Capture *capture, Error *error);
} Reader;

extern const Reader vcd_reader;

/* On failure the capture is left empty. */
bool capture_read(Input *input, Capture *capture, Error *error);
