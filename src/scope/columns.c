#include "scope/columns.h"

enum { BLOCK = 128 };

static void join(Block *block, Block other)
{
    *block = (Block){range_union(block->range, other.range), block->sum + other.sum,
                     block->weight + other.weight};
}

Block wave_index_between(const WaveIndex *wave_index, size_t first, size_t end)
{
    const Wave *wave = &wave_index->wave;
    Block block = {.range = RANGE_EMPTY};
    while (first < end) {
        const double value = wave->values[first];
        const bool whole = wave_index->blocks && first % BLOCK == 0 && end - first >= BLOCK;
        if (whole)
            join(&block, wave_index->blocks[first / BLOCK]);
        else if (!isnan(value))
            join(&block, (Block){{value, value},
                                 value * wave_weight(wave, first),
                                 wave_weight(wave, first)});
        first += whole ? BLOCK : 1;
    }
    return block;
}

WaveIndex wave_index_make(const Wave *wave)
{
    Block *blocks = memory_allocate(wave->count / BLOCK, sizeof *blocks);
    for (size_t i = 0; i < wave->count / BLOCK; i++)
        blocks[i] = wave_index_between(&(WaveIndex){.wave = *wave}, i * BLOCK, (i + 1) * BLOCK);
    return (WaveIndex){*wave, blocks};
}

/* The part of one held value that lies within the times. */
static Block held_block(const Wave *wave, size_t index, Range times)
{
    const double value = wave->values[index];
    const Range hold = {wave->times[index], wave->times[index] + wave_weight(wave, index)};
    const double weight = greater(range_width(range_overlap(hold, times)), 0);
    return isnan(value) ? (Block){.range = RANGE_EMPTY}
                        : (Block){{value, value}, value * weight, weight};
}

double wave_index_mean(const WaveIndex *wave_index, Range times)
{
    const Wave *wave = &wave_index->wave;
    const size_t first = wave_count_before(wave, times.min);
    const size_t end = wave_count_before(wave, nextafter(times.max, INFINITY));
    const bool last_is_cut = wave->held && end > first;
    Block all = wave_index_between(wave_index, first, last_is_cut ? end - 1 : end);
    if (last_is_cut)
        join(&all, held_block(wave, end - 1, times));
    if (wave->held && first > 0)
        join(&all, held_block(wave, first - 1, times));
    return all.sum / all.weight;
}

Range columns_of_wave(const WaveIndex *wave_index, const Frame *frame, Column *columns)
{
    const Wave *wave = &wave_index->wave;
    const double step = frame_column_time(frame);
    Range all = RANGE_EMPTY;
    size_t next = wave_count_before(wave, frame->from);
    double boundary = wave_at(wave, frame->from);
    for (size_t i = 0; i < frame->columns; i++) {
        const double end = frame->from + (double)(i + 1) * step;
        const size_t beyond = wave_count_before(wave, end);
        Range range = wave_index_between(wave_index, next, beyond).range;
        range_include(&range, boundary);
        next = beyond;
        boundary = wave_at(wave, end);
        range_include(&range, boundary);
        columns[i] = (Column){range, 0};
        all = range_union(all, range);
    }
    return all;
}

void columns_of_trace(const Trace *trace, const Frame *frame, Column *columns)
{
    const double step = frame_column_time(frame);
    size_t before = trace_edges_until(trace, frame->from);
    for (size_t i = 0; i < frame->columns; i++) {
        const double end = frame->from + (double)(i + 1) * step;
        const size_t until = trace_edges_until(trace, end);
        const double level = trace_high_before(trace, before);
        columns[i] = (Column){until > before ? (Range){0, 1} : (Range){level, level},
                              (double)(until - before)};
        if (end < trace->from || end - step > trace->to)
            columns[i] = COLUMN_BLANK;
        before = until;
    }
}
