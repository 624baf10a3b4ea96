#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"xl/_rels/workbook.xml.rels", "xl/worksheets/sheet1.xml",
                                        "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml"};
    if (size > 0)
        fuzz_archive(names, COUNT_OF(names),
                     (Slice){(const char *)data, (const char *)data + size});
    fuzz_reader(&archive_reader, &(ReadOptions){0}, data, size);
    return 0;
}
