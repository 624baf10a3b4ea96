#include "formats/capture.h"

#include "base/text.h"

bool capture_add(Capture *capture, Channel channel, Error *error)
{
    text_make_printable(channel.name);
    const bool room = capture->channels.count < CAPTURE_CHANNEL_LIMIT;
    if (room && ARRAY_PUSH(&capture->channels, channel))
        return true;
    free(channel.name);
    return room ? FAIL_MEMORY(error)
                : FAIL(error, "it has over %d channels; save only those that you need",
                       CAPTURE_CHANNEL_LIMIT);
}

bool capture_keep(Capture *capture, Numbers *numbers, Error *error)
{
    const bool kept = !numbers->items || ARRAY_PUSH(&capture->blocks, numbers->items);
    if (!kept)
        free(numbers->items);
    *numbers = (Numbers){0};
    return kept || FAIL_MEMORY(error);
}

void capture_free(Capture *capture)
{
    for (size_t i = 0; i < capture->channels.count; i++)
        free(capture->channels.items[i].name);
    for (size_t i = 0; i < capture->blocks.count; i++)
        free(capture->blocks.items[i]);
    free(capture->channels.items);
    free(capture->blocks.items);
    names_free(&capture->warnings);
    names_free(&capture->sheets);
    *capture = (Capture){0};
}

Range channel_times(const Channel *channel)
{
    const Wave *wave = &channel->wave;
    if (channel->kind == CHANNEL_DIGITAL)
        return (Range){channel->trace.from, channel->trace.to};
    return wave->count > 0 ? (Range){wave_time(wave, 0), wave_end(wave)} : RANGE_EMPTY;
}

Channel channel_part(const Channel *channel, Range times)
{
    const Range all = channel_times(channel);
    Channel part = *channel;
    if (times.min <= all.min && times.max >= all.max)
        return part;
    times = (Range){clamp(times.min, all.min, INFINITY), clamp(times.max, -INFINITY, all.max)};
    if (channel->kind == CHANNEL_ANALOG) {
        part.wave = wave_part(&channel->wave, times);
    } else {
        part.trace = trace_part(&channel->trace, times.min, greater(times.min, times.max));
        part.wakes_high =
            channel->wakes_high && part.trace.edges.items == channel->trace.edges.items;
    }
    return part;
}

bool channels_share_times(const Channel *a, const Channel *b)
{
    const Range first = channel_times(a);
    const Range second = channel_times(b);
    return a->kind == b->kind && first.min == second.min && first.max == second.max &&
           a->wave.count == b->wave.count &&
           (a->wave.times == b->wave.times ||
            (a->wave.times && b->wave.times &&
             memcmp(a->wave.times, b->wave.times, a->wave.count * sizeof(double)) == 0));
}

size_t channel_edge_count(const Channel *channel)
{
    const size_t count = channel->trace.edges.count;
    return count - (channel->wakes_high && count > 0);
}
