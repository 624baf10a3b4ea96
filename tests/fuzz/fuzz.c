#include "fuzz.h"

#include <zip.h>

#include <stdlib.h>

#include "formats/pulses.h"

void memory_exhausted(void)
{
    abort();
}

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void check_channel(const Channel *channel)
{
    const Wave *wave = &channel->wave;
    const Numbers *edges = &channel->trace.edges;
    for (size_t i = 0; i < wave->count; i++) {
        require(isfinite(wave_time(wave, i)) && !isinf(wave->values[i]));
        require(i == 0 || wave_time(wave, i) >= wave_time(wave, i - 1));
    }
    for (size_t i = 0; i < edges->count; i++)
        require(edges->items[i] >= (i > 0 ? edges->items[i - 1] : channel->trace.from) &&
                edges->items[i] <= channel->trace.to);
    pulses_find(channel, wave_summarise(wave).range);
}

void fuzz_reader(const Reader *reader, const ReadOptions *options, const void *data, size_t size)
{
    Error error = {""};
    Input input;
    Capture capture = {0};
    if (!input_open_memory(&input, "fuzz", (Slice){data, (const char *)data + size}, &error))
        return;
    if (!slice_is_empty(input.unread) && capture_read_as(reader, &input, options, &capture, &error))
        for (size_t i = 0; i < fewer(capture.channels.count, 16); i++)
            check_channel(&capture.channels.items[i]);
    else
        require(slice_is_empty(input.unread) || error.message[0]);
    capture_free(&capture);
    input_close(&input);
}

void fuzz_archive(const char *const *names, size_t count, Slice rest)
{
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(packed);
    zip_t *zip = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    for (size_t i = 0; i < count; i++) {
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
    fuzz_reader(&archive_reader, &(ReadOptions){0}, bytes, status.size);
    free(bytes);
}
