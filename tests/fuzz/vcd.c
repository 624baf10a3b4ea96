#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_reader(&vcd_reader, &(ReadOptions){0}, data, size);
    return 0;
}
