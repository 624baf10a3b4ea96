#include "compare/model.h"

#include "base/memory.h"

FilterModes filter_of(const Ladder *ladder)
{
    FilterModes filter = {.order = ladder->order};
    for (size_t i = 0; i < ladder->order; i++) {
        filter.rate[i] = ladder->rate[i] / ladder->rate[0];
        filter.share[i] =
            ladder->shape[ladder->output][i] * ladder->gain[i] / circuit_dc_gain(&ladder->circuit);
    }
    return filter;
}

FitBuffers fit_buffers_make(size_t count, size_t order)
{
    double *room = memory_allocate((4 + order) * count, sizeof *room);
    FitBuffers buffers = {room, room + count, .curve = room + 2 * count,
                          .residuals = room + 3 * count};
    for (size_t i = 0; i < order; i++)
        buffers.settling[i] = room + (4 + i) * count;
    return buffers;
}

void fit_buffers_free(FitBuffers *buffers)
{
    free(buffers->level);
    *buffers = (FitBuffers){0};
}
