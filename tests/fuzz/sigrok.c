/* Checksums would keep the fuzzer out of an archive, so its bytes are also packed into a sound one:
 * the metadata, and then chunks of samples, parted by form feeds. */
#include <stdlib.h>
#include <zip.h>

#include "fuzz.h"

static void read_packed(Slice rest)
{
    static const char *const names[] = {"metadata", "logic-1-1", "logic-1-2", "analog-1-1-1",
                                        "analog-1-2"};
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(packed);
    zip_t *zip = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const Slice part = slice_cut(&rest, '\f');
        zip_file_add(zip, names[i], zip_source_buffer(zip, part.at, slice_length(part), 0), 0);
        zip_set_file_compression(zip, i, ZIP_CM_STORE, 0);
    }
    zip_stat_t status;
    if (zip_close(zip) != 0 || zip_source_stat(packed, &status) != 0 ||
        zip_source_open(packed) != 0)
        abort();
    void *bytes = memory_allocate(status.size, 1);
    zip_source_read(packed, bytes, status.size);
    zip_source_free(packed);
    fuzz_reader(&sigrok_reader, &(ReadOptions){0}, bytes, status.size);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > 0)
        read_packed((Slice){(const char *)data, (const char *)data + size});
    fuzz_reader(&sigrok_reader, &(ReadOptions){0}, data, size);
    return 0;
}
