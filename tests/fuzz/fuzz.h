/* What the libFuzzer targets share. */
#pragma once

#include "formats/read/read.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads the bytes with one reader and, if it takes them, checks and uses every channel. */
void fuzz_reader(const Reader *reader, const ReadOptions *options, const void *data, size_t size);

/* Checksums would keep the fuzzer out of an archive, so this packs its bytes into a sound one and
 * reads that. Form feeds part the members. */
void fuzz_archive(const char *const *names, size_t count, Slice rest);
