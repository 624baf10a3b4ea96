#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"metadata", "logic-1-1", "logic-1-2", "analog-1-1-1",
                                        "analog-1-2"};
    if (size > 0)
        fuzz_archive(names, COUNT_OF(names),
                     (Slice){(const char *)data, (const char *)data + size});
    fuzz_reader(&archive_reader, &(ReadOptions){0}, data, size);
    return 0;
}
