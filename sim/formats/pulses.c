#include "formats/pulses.h"

Pulses pulses_find(const Channel *channel, Range range)
{
    Pulses pulses = {.timing = trace_timing(&channel->trace)};
    if (channel->kind == CHANNEL_ANALOG) {
        Trace trace = {0};
        pulses.levels = levels_find(&channel->wave, range);
        if (pulses.levels.two_level && levels_trace(&channel->wave, pulses.levels.volts, &trace))
            pulses.timing = trace_timing(&trace);
        free(trace.edges.items);
    }
    return pulses;
}
