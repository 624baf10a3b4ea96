#include "draw/axes.h"

#include "base/quantity.h"

/* The multiples of `step` within a range. */
typedef struct {
    double first, step; /* the first is a count of steps */
    int count;
    double reach; /* the largest, in size */
    bool logarithmic;
} Ticks;

static Ticks ticks_within(Range range, double step)
{
    const double first = ceil(range.min / step - 1e-6);
    const double last = floor(range.max / step + 1e-6);
    return (Ticks){first, step, (int)clamp(last - first + 1, 0, 100),
                   greater(greater(fabs(first), fabs(last)), 1) * step, false};
}

static double tick_value(const Ticks *ticks, int index)
{
    return (ticks->first + index) * ticks->step;
}

static Label tick_label(const Ticks *ticks, int index, const char *unit)
{
    if (ticks->logarithmic)
        return quantity_brief_symbol(pow(10, tick_value(ticks, index)),
                                     strcmp(unit, SHARE_SYMBOL) == 0 ? "" : unit);
    return canvas_number(quantity_tick(tick_value(ticks, index), ticks->step, ticks->reach, unit));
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
    const double inset = 0.35 * usual.size; /* to keep clear of the next lane's labels */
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
                       canvas_number(quantity_brief_symbol(ends[i], lane->unit.text)).text);
        return;
    }
    Ticks ticks =
        ticks_within((Range){lane->shown.min - lane->origin, lane->shown.max - lane->origin},
                     lane->logarithmic ? ceil(lane->division) : lane->division);
    ticks.logarithmic = lane->logarithmic;
    const double pitch = box.height * ticks.step / range_width(lane->shown);
    for (int i = 0; i < ticks.count; i++) {
        const bool labelled = is_labelled(&ticks, i, 1.5 * layout->label_font.size, pitch);
        draw_level(canvas, layout, box, lane_y(lane, box, lane->origin + tick_value(&ticks, i)),
                   labelled ? tick_label(&ticks, i, lane->unit.text).text : "");
    }
}

static void draw_upright(const Canvas *canvas, const Layout *layout, Box box, double x,
                         double opacity)
{
    canvas_fill(
        canvas,
        (Box){floor(x - layout->rule_width / 2 + 0.5), box.y, layout->rule_width, box.height},
        INK_GRID, opacity);
}

/* The lines at 2 to 9 times each power of ten. If there are few powers, 2 and 5 are labelled. */
static void draw_decades(const Canvas *canvas, const Layout *layout, const Axis *axis, Box box,
                         const Box *strip)
{
    const double width = range_width(axis->range);
    const TextStyle style = {layout->label_font, INK_MUTED, ALIGN_CENTRE, 0};
    for (int power = (int)floor(axis->range.min); width < 9 && power < axis->range.max; power++) {
        for (int times = 2; times <= 9; times++) {
            const double share = (power + log10(times) - axis->range.min) / width;
            if (share >= 0 && share <= 1)
                draw_upright(canvas, layout, box, box.x + share * box.width, 0.5);
            if (strip && share >= 0 && share < 0.97 && width < 2.2 && (times == 2 || times == 5))
                canvas_text(canvas, style,
                            (Point){box.x + share * box.width, strip->y + 0.45 * strip->height},
                            quantity_brief_symbol(
                                times * pow(10, power),
                                strcmp(axis->unit.text, SHARE_SYMBOL) == 0 ? "" : axis->unit.text)
                                .text);
        }
    }
}

static void draw_across(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t lane)
{
    const Frame *frame = &scene->frame;
    const double left = frame->from - frame->zero;
    const Axis time = {{left, left + frame->span}, .unit = {"s"}};
    const Axis *axis = axis_is_time(&scene->lanes[lane].axis) ? &time : &scene->lanes[lane].axis;
    const Frame own = axis == &time ? *frame : axis_frame(axis, frame->columns);
    const Box box = layout->lanes[lane];
    const Box *strip = scene_lane_ends_axis(scene, lane) ? &layout->axes[lane] : NULL;
    Ticks ticks = ticks_within(axis->range, axis->logarithmic ? ceil(frame_division(&own))
                                                              : frame_division(&own));
    ticks.logarithmic = axis->logarithmic;
    if (axis->logarithmic)
        draw_decades(canvas, layout, axis, box, strip);

    const TextStyle style = {layout->label_font, INK_MUTED, ALIGN_CENTRE, 0};
    const Label longest =
        axis->logarithmic
            ? (Label){"100 kHz"}
            : canvas_number(quantity_tick(ticks.first < 0 ? -ticks.reach : ticks.reach, ticks.step,
                                          ticks.reach, axis->unit.text));
    const double widest = canvas_text_width(canvas, style.font, longest.text);
    for (int i = 0; i < ticks.count; i++) {
        const double x = box.x + (tick_value(&ticks, i) - axis->range.min) / own.span * box.width;
        draw_upright(canvas, layout, box, x, 1);
        if (strip && is_labelled(&ticks, i, widest + 0.9 * style.font.size,
                                 box.width * ticks.step / own.span))
            canvas_text(canvas, style,
                        (Point){lesser(x, box_right(box) + layout->margin * 0.8 - widest / 2),
                                strip->y + 0.45 * strip->height},
                        x + widest / 2 < box_right(box) + layout->margin * 0.9 ||
                                box.width * ticks.step / own.span > 1.4 * widest
                            ? tick_label(&ticks, i, axis->unit.text).text
                            : "");
    }
}

void axes_draw(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    for (size_t i = 0; i < scene->lane_count; i++) {
        canvas_fill(canvas, layout->lanes[i], INK_SCREEN, 1);
        draw_levels(canvas, layout, &scene->lanes[i], layout->lanes[i]);
        draw_across(canvas, layout, scene, i);
        canvas_outline(canvas, layout->lanes[i], layout->rule_width, INK_FRAME);
    }
}
