#include "scope/sweep.h"

static void blank_from(Sweep *sweep, size_t first)
{
    for (size_t i = first; i < sweep->frame.columns; i++)
        sweep->pin[i] = sweep->out[i] = sweep->current[i] = COLUMN_BLANK;
}

void sweep_forget(Sweep *sweep)
{
    sweep->filled = 0;
    sweep->under_way = false;
}

void sweep_wipe_rest(Sweep *sweep)
{
    blank_from(sweep, sweep->filled);
}

static void reframe(Sweep *sweep, const Frame *frame)
{
    const bool same_scale =
        frame->span == sweep->frame.span && frame->columns == sweep->frame.columns;
    const double moved = (frame->from - sweep->frame.from) / frame_column_time(frame);
    const double whole = round(moved);
    sweep->frame = *frame;
    if (same_scale && moved == 0)
        return;
    if (same_scale && whole > 0 && whole < (double)sweep->filled && fabs(moved - whole) < 1e-4) {
        const size_t shift = (size_t)whole; /* rolling: most of the columns only move left */
        sweep->filled -= shift;
        memmove(sweep->pin, sweep->pin + shift, sweep->filled * sizeof(Column));
        memmove(sweep->out, sweep->out + shift, sweep->filled * sizeof(Column));
        memmove(sweep->current, sweep->current + shift, sweep->filled * sizeof(Column));
        blank_from(sweep, sweep->filled);
        return;
    }
    /* As on a real screen, the last trace stays until the beam comes by. */
    sweep_forget(sweep);
    if (!same_scale)
        blank_from(sweep, 0);
}

static void note_column(Sweep *sweep)
{
    const Gauge *gauge = &sweep->gauge;
    const Engine *engine = &gauge->cursor.engine;
    Column pin = {RANGE_EMPTY, (double)(engine->edges - gauge->edges_before)};
    range_include(&pin.range, ladder_drive(&engine->ladder, engine->high));
    if (pin.edges > 0)
        range_include(&pin.range, ladder_drive(&engine->ladder, !engine->high));
    const Range volts = gauge->measure.output;
    const double ohms = engine->ladder.circuit.pin_resistance + engine->ladder.circuit.stages[0].r;
    sweep->current[sweep->filled].range =
        (Range){(pin.range.min - volts.max) / ohms, (pin.range.max - volts.min) / ohms};
    sweep->pin[sweep->filled] = pin;
    sweep->out[sweep->filled++] = (Column){gauge->measure.output, 0};
}

bool sweep_fill(Sweep *sweep, size_t node, Timeline *timeline, const Frame *frame, double now,
                size_t *budget)
{
    reframe(sweep, frame);
    const double step = frame_column_time(frame);
    while (sweep->filled < frame->columns) {
        const double end = frame->from + (double)(sweep->filled + 1) * step;
        if (end > now + 1e-3 * step)
            break;
        if (!sweep->under_way && sweep->filled == 0)
            sweep->gauge = gauge_make((Range){frame->from, lesser(end, now)});
        else if (!sweep->under_way)
            gauge_move_on(&sweep->gauge, lesser(end, now));
        sweep->gauge.node = node;
        sweep->under_way = !timeline_measure(timeline, &sweep->gauge, budget);
        if (sweep->under_way)
            return false;
        note_column(sweep);
    }
    blank_from(sweep, sweep->filled);
    return true;
}
