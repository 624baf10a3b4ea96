#include "scope/columns.h"

Range columns_of_wave(const Wave *wave, const Frame *frame, Column *columns)
{
    const double step = frame_column_time(frame);
    Range all = RANGE_EMPTY;
    size_t next = wave_count_before(wave, frame->from);
    double boundary = wave_at(wave, frame->from);
    for (size_t i = 0; i < frame->columns; i++) {
        const double end = frame->from + (double)(i + 1) * step;
        Range range = RANGE_EMPTY;
        range_include(&range, boundary);
        for (const size_t beyond = wave_count_before(wave, end); next < beyond; next++)
            range_include(&range, wave->values[next]);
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
