#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_reader(&logger_pro_reader, &(ReadOptions){.run = size % 3}, data, size);
    return 0;
}
