#include "formats/read/foreign.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const ReadOptions choices[] = {
        {0},
        {0},
        {0},
        {.rate = 1e3},
        {.time = "2", .mark = ','},
        {.time_unit = 1e-3, .scale = 2, .run = 2},
    };
    Error error;
    foreign_explain(&(Input){.name = "a.wfm",
                             .unread = {(const char *)data, (const char *)data + size},
                             .binary = size % 2},
                    &error);
    const bool labelled =
        labelled_reader.recognise((Slice){(const char *)data, (const char *)data + size});
    fuzz_reader(labelled ? &labelled_reader : &table_reader, &choices[size % COUNT_OF(choices)],
                data, size);
    return 0;
}
