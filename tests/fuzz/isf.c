#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_reader(&isf_reader, &(ReadOptions){.run = size % 3}, data, size);
    return 0;
}
