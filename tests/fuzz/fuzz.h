/* What the libFuzzer targets share. */
#pragma once

#include "formats/read/read.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads the bytes with one reader and, if it takes them, checks and uses every channel. */
void fuzz_reader(const Reader *reader, const ReadOptions *options, const void *data, size_t size);
