#include "scope/views/raster.h"

static void blank_from(Raster *raster, size_t first)
{
    for (size_t i = first; i < raster->frame.columns; i++)
        raster->pin[i] = raster->out[i] = COLUMN_BLANK;
}

void raster_forget(Raster *raster)
{
    raster->filled = 0;
    raster->under_way = false;
}

void raster_wipe_rest(Raster *raster)
{
    blank_from(raster, raster->filled);
}

static void reframe(Raster *raster, const Frame *frame)
{
    const bool same_scale =
        frame->span == raster->frame.span && frame->columns == raster->frame.columns;
    const double moved = (frame->from - raster->frame.from) / frame_column_time(frame);
    const double whole = round(moved);
    raster->frame = *frame;
    if (same_scale && moved == 0)
        return;
    if (same_scale && whole > 0 && whole < (double)raster->filled && fabs(moved - whole) < 1e-4) {
        const size_t shift = (size_t)whole; /* rolling: most of the columns only move left */
        raster->filled -= shift;
        memmove(raster->pin, raster->pin + shift, raster->filled * sizeof(Column));
        memmove(raster->out, raster->out + shift, raster->filled * sizeof(Column));
        blank_from(raster, raster->filled);
        return;
    }
    /* As on a real screen, the last trace stays until the beam comes by. */
    raster_forget(raster);
    if (!same_scale)
        blank_from(raster, 0);
}

static void note_column(Raster *raster)
{
    const Meter *meter = &raster->meter;
    const Engine *engine = &meter->position.engine;
    Column pin = {RANGE_EMPTY, (double)(engine->edges - meter->edges_before)};
    range_include(&pin.range, engine_pin_volts(engine, engine->high));
    if (pin.edges > 0)
        range_include(&pin.range, engine_pin_volts(engine, !engine->high));
    raster->pin[raster->filled] = pin;
    raster->out[raster->filled++] = (Column){meter->measure.output, 0};
}

bool raster_fill(Raster *raster, size_t probe, Timeline *timeline, const Frame *frame, double now,
                 size_t *budget)
{
    reframe(raster, frame);
    const double step = frame_column_time(frame);
    while (raster->filled < frame->columns) {
        const double end = frame->from + (double)(raster->filled + 1) * step;
        if (end > now + 1e-3 * step)
            break;
        if (!raster->under_way && raster->filled == 0)
            raster->meter = meter_make((Range){frame->from, lesser(end, now)});
        else if (!raster->under_way)
            meter_move_on(&raster->meter, lesser(end, now));
        raster->meter.probe = probe;
        raster->under_way = !timeline_measure(timeline, &raster->meter, budget);
        if (raster->under_way)
            return false;
        note_column(raster);
    }
    blank_from(raster, raster->filled);
    return true;
}
