#include "formats/logic.h"

bool recorder_note(Recorder *recorder, double time, Logic level)
{
    const bool known = level != LOGIC_UNKNOWN;
    recorder->lapses += recorder->known && !known;
    recorder->known = known;
    if (!known)
        return true;
    if (!recorder->ever_known) {
        recorder->ever_known = true;
        recorder->woke_high = level == LOGIC_HIGH;
        recorder->woke_high_at = time;
    }
    return trace_record(&recorder->trace, time, level == LOGIC_HIGH);
}

Channel recorder_channel(const Recorder *recorder, double to)
{
    const Numbers *edges = &recorder->trace.edges;
    Channel channel = {
        .kind = CHANNEL_DIGITAL,
        .trace = recorder->trace,
        .wakes_high =
            recorder->woke_high && edges->count > 0 && edges->items[0] == recorder->woke_high_at,
        .lapses = recorder->lapses,
    };
    channel.trace.to = to;
    return channel;
}
