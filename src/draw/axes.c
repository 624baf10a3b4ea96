#include "draw/axes.h"

#include "base/quantity.h"

/* The multiples of `step` within a range. */
typedef struct {
    double first, step; /* the first is a count of steps */
    int count;
    double reach; /* the largest, in size */
} Ticks;

static Ticks ticks_within(Range range, double step)
{
    const double first = ceil(range.min / step - 1e-6);
    const double last = floor(range.max / step + 1e-6);
    return (Ticks){first, step, (int)clamp(last - first + 1, 0, 100),
                   greater(greater(fabs(first), fabs(last)), 1) * step};
}

static double tick_value(const Ticks *ticks, int index)
{
    return (ticks->first + index) * ticks->step;
}

static Label tick_label(const Ticks *ticks, int index, const char *unit)
{
    return quantity_tick(tick_value(ticks, index), ticks->step, ticks->reach, unit);
}

/* When labels need `room` and ticks are `pitch` apart, only every so many is labelled. */
static bool is_labelled(const Ticks *ticks, int index, double room, double pitch)
{
    return fmod(ticks->first + index, ceil(room / pitch)) == 0;
}

static void draw_level(const Canvas *canvas, const Layout *layout, Box box, double y,
                       const char *label)
{
    const Box line = {box.x, round(y - layout->rule_width / 2), box.width, layout->rule_width};
    canvas_fill(canvas, line, INK_GRID, 1);

    const double right = box.x - 14 * layout->scale;
    const double room = right - layout->margin / 4;
    const Font usual = layout->label_font;
    const Font font = canvas_fit_font(canvas, usual, usual.size / 2, label, room);
    const double inset = 0.3 * usual.size; /* to keep clear of the next lane's labels */
    canvas_text(canvas, (TextStyle){font, INK_MUTED, ALIGN_RIGHT, room},
                (Point){right, clamp(y, box.y + inset, box_bottom(box) - inset)}, label);
}

static void draw_levels(const Canvas *canvas, const Layout *layout, const Lane *lane, Box box)
{
    if (lane->name.text[0]) {
        draw_level(canvas, layout, box, box.y + box.height / 2, lane->name.text);
        return;
    }
    if (lane->division == 0) {
        const double ends[] = {lane->content.min, lane->content.max};
        for (size_t i = 0; i < COUNT_OF(ends); i++)
            draw_level(canvas, layout, box, lane_y(lane, box, ends[i]),
                       quantity_brief_symbol(ends[i], lane->unit.text).text);
        return;
    }
    const Ticks ticks = ticks_within(lane->shown, lane->division);
    const double pitch = box.height * lane->division / range_width(lane->shown);
    for (int i = 0; i < ticks.count; i++) {
        const bool labelled = is_labelled(&ticks, i, 1.3 * layout->label_font.size, pitch);
        draw_level(canvas, layout, box, lane_y(lane, box, tick_value(&ticks, i)),
                   labelled ? tick_label(&ticks, i, lane->unit.text).text : "");
    }
}

static void draw_times(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    const Frame *frame = &scene->frame;
    const Box axis = layout->time_axis;
    const double left = frame->from - frame->zero;
    const Ticks ticks = ticks_within((Range){left, left + frame->span}, frame_division(frame));
    const double pitch = axis.width * ticks.step / frame->span;
    const TextStyle style = {layout->label_font, INK_MUTED, ALIGN_CENTRE, 0};
    const double widest = canvas_text_width(
        canvas, style.font,
        quantity_tick(left < 0 ? -ticks.reach : ticks.reach, ticks.step, ticks.reach, "s").text);

    for (int i = 0; i < ticks.count; i++) {
        const double x = axis.x + (tick_value(&ticks, i) - left) / frame->span * axis.width;
        for (size_t lane = 0; lane < scene->lane_count; lane++) {
            const Box box = layout->lanes[lane];
            canvas_fill(canvas,
                        (Box){floor(x - layout->rule_width / 2 + 0.5), box.y, layout->rule_width,
                              box.height},
                        INK_GRID, 1);
        }
        if (is_labelled(&ticks, i, widest + 0.6 * style.font.size, pitch) &&
            x + widest / 2 < canvas->width - 4 * layout->scale)
            canvas_text(canvas, style, (Point){x, axis.y + 0.45 * axis.height},
                        tick_label(&ticks, i, "s").text);
    }
}

void axes_draw(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    for (size_t i = 0; i < scene->lane_count; i++) {
        canvas_fill(canvas, layout->lanes[i], INK_SCREEN, 1);
        draw_levels(canvas, layout, &scene->lanes[i], layout->lanes[i]);
    }
    draw_times(canvas, layout, scene);
    for (size_t i = 0; i < scene->lane_count; i++)
        canvas_outline(canvas, layout->lanes[i], layout->rule_width, INK_FRAME);
}
