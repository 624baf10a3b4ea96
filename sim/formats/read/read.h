/* Reading a capture or trace of any kind. The kind is told by content, never by name. */
#pragma once

#include "formats/reader.h"

/* On failure the capture is left empty. */
bool capture_read(Input *input, const ReadOptions *options, Capture *capture, Error *error);

/* The same, for a file whose kind is known. Call capture_free whatever the outcome. */
bool capture_read_as(const Reader *reader, Input *input, const ReadOptions *options,
                     Capture *capture, Error *error);
