#include "draw/marks.h"

#include "base/quantity.h"

#define NARROWEST 1.8 /* ems: the interval that has room for its name */

void marks_draw_mean(const Canvas *canvas, const Layout *layout, Point left, double length)
{
    const double width = layout->least_trace_width;
    const Box line = {left.x, round(left.y - width / 2), length, width};
    canvas_fill(canvas, line, INK_SCREEN, 0.35); /* so that it shows on a solid band too */
    canvas_dashes(canvas, line, INK_TEXT);
}

void marks_draw_band(const Canvas *canvas, const Layout *layout, Box band, MarkKind kind)
{
    const double rule = layout->rule_width;
    const double top = round(band.y);
    const double bottom = round(box_bottom(band));
    if (kind == MARK_RIPPLE)
        canvas_fill(canvas, (Box){band.x, top, band.width, bottom - top}, INK_OUT, 0.1);
    canvas_fill(canvas, (Box){band.x, top - rule, band.width, rule}, INK_OUT, 0.7);
    canvas_fill(canvas, (Box){band.x, bottom, band.width, rule}, INK_OUT, 0.7);
}

/* A line with a head at each end, as on a drawing. */
static void draw_dimension(const Canvas *canvas, const Layout *layout, Point from, Point to,
                           Ink ink)
{
    cairo_t *cairo = canvas->cairo;
    const double length = hypot(to.x - from.x, to.y - from.y);
    const double head = lesser(16 * layout->scale, length / 3);
    const double shaft = layout->rule_width * 0.7;
    cairo_save(cairo);
    cairo_translate(cairo, from.x, from.y);
    cairo_rotate(cairo, atan2(to.y - from.y, to.x - from.x));
    const Point outline[] = {{0, 0},
                             {head, 0.45 * head},
                             {head, shaft},
                             {length - head, shaft},
                             {length - head, 0.45 * head},
                             {length, 0}};
    for (size_t i = 0; i < COUNT_OF(outline); i++)
        cairo_line_to(cairo, outline[i].x, outline[i].y);
    for (size_t i = COUNT_OF(outline); i-- > 0;)
        cairo_line_to(cairo, outline[i].x, -outline[i].y);
    canvas_ink(canvas, ink, 1);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

/* On a patch of its own, so that no trace runs through it. */
static void draw_tag(const Canvas *canvas, TextStyle style, Point at, const char *text)
{
    const double em = style.font.size;
    const double width = lesser(canvas_text_width(canvas, style.font, text), style.room) + 0.5 * em;
    const double left = at.x - (style.align == ALIGN_CENTRE ? width / 2 : 0.25 * em);
    if (*text)
        canvas_fill(canvas,
                    (Box){round(left), round(at.y - 0.6 * em), round(width), round(1.2 * em)},
                    INK_SCREEN, 0.95);
    canvas_text(canvas, style, at, text);
}

/* One that is too long is broken at its wide gap. */
static void draw_note(const Canvas *canvas, Font font, Box box, Label note)
{
    const TextStyle style = {font, INK_TEXT, ALIGN_LEFT, box.width - 0.6 * font.size};
    const Point at = {box.x + 0.4 * font.size, box.y + 0.7 * font.size};
    char *gap = strstr(note.text, "  ");
    if (gap && canvas_text_width(canvas, font, note.text) > style.room) {
        draw_tag(canvas, style, (Point){at.x, at.y + 1.2 * font.size}, gap + strspn(gap, " "));
        *gap = '\0';
    }
    draw_tag(canvas, style, at, note.text);
}

static void draw_interval(const Canvas *canvas, const Layout *layout, Range across, double y,
                          const char *name, double length)
{
    const Font font = layout->label_font;
    const Label full = label_format("%s %s", name, quantity_label(length, UNIT_SECOND, 3).text);
    const double room = range_width(across) - 1.7 * font.size;
    const char *text = canvas_text_width(canvas, font, full.text) < room ? full.text : name;
    if (range_width(across) < NARROWEST * font.size)
        return;
    if (canvas_text_width(canvas, font, text) < room)
        draw_dimension(canvas, layout, (Point){across.min + layout->trace_width / 2, y},
                       (Point){across.max - layout->trace_width / 2, y}, INK_MUTED);
    draw_tag(canvas, (TextStyle){font, INK_TEXT, ALIGN_CENTRE, range_width(across)},
             (Point){range_middle(across), y}, text);
}

static void draw_pulse(const Canvas *canvas, const Layout *layout, const Scene *scene)
{
    const PulseMarks *pulse = &scene->pulse;
    const Plot *plot = &scene->plots[pulse->plot];
    const Box box = layout->lanes[plot->lane];
    const double times[] = {pulse->start, pulse->start + pulse->t1,
                            pulse->start + pulse->t1 + pulse->t2};
    double x[COUNT_OF(times)];
    for (size_t i = 0; i < COUNT_OF(times); i++)
        x[i] = frame_x(&scene->frame, box, times[i]);
    /* Where the output shares the lane, they go beneath both. */
    const Lane *lane = &scene->lanes[plot->lane];
    const bool shares = scene->marks.lane == plot->lane;
    const double top = shares ? lane_y(lane, box, lane->content.min) : box.y;
    const double y =
        round(shares ? (top + box_bottom(box)) / 2 : lane_y(lane, box, range_middle(plot->levels)));
    if (x[0] < box.x || x[2] > box_right(box) || y - top < 0.6 * layout->label_font.size)
        return;
    const double em = layout->label_font.size;
    if (x[1] - x[0] < NARROWEST * em && x[2] - x[1] > 4 * em && x[0] - box.x > 3 * em &&
        pulse->t1 > 0)
        draw_tag(canvas, (TextStyle){layout->label_font, INK_TEXT, ALIGN_CENTRE, 3 * em},
                 (Point){x[0] - 1.4 * em, y}, "t1\u2192");
    draw_interval(canvas, layout, (Range){x[0], x[1]}, y, "t1", pulse->t1);
    draw_interval(canvas, layout, (Range){x[1], x[2]}, y, "t2", pulse->t2);
}

static void draw_cursors(const Canvas *canvas, const Layout *layout, const Scene *scene,
                         size_t lane)
{
    const Cursors *cursors = &scene->cursors;
    const Box box = layout->lanes[lane];
    for (size_t i = 0; i < 2 * (size_t)CURSOR_PAIRS; i++) {
        const CursorPair pair = (CursorPair)(i / 2);
        const double place = cursors->places[pair][i % 2];
        const double width = layout->least_trace_width;
        const Box line =
            pair == CURSORS_TIME
                ? (Box){round(box.x + place * box.width - width / 2), box.y, width, box.height}
                : (Box){box.x, round(box.y + place * box.height - width / 2), box.width, width};
        if (!cursors->shown[pair] || (pair == CURSORS_VALUE && lane != cursors->lane))
            continue;
        if (i == cursors->chosen)
            canvas_fill(canvas, line, INK_FOURTH, 1);
        else
            canvas_dashes(canvas, line, INK_FOURTH);
    }
}

static void draw_beam(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t lane)
{
    const Box box = layout->lanes[lane];
    const double x = frame_x(&scene->frame, box, scene->beam.time);
    const Point dot = {x, lane_y(&scene->lanes[lane], box, scene->beam.value)};
    canvas_fill(canvas, (Box){round(x), box.y, greater(box_right(box) - round(x), 0), box.height},
                INK_SCREEN, theme_veil(canvas->theme));
    canvas_fill(canvas, (Box){round(x), box.y, layout->rule_width, box.height}, INK_MUTED, 1);
    if (lane != scene->beam.lane)
        return;
    canvas_disc(canvas, dot, 4.2 * layout->trace_width, INK_OUT, 0.3);
    canvas_disc(canvas, dot, 2.2 * layout->trace_width, INK_TEXT, 1);
}

/* Its handle is at the left, where the trigger is. */
static void draw_trigger_level(const Canvas *canvas, const Layout *layout, Box box, double y)
{
    const double em = layout->label_font.size;
    y = round(clamp(y, box.y + 0.6 * em, box_bottom(box) - 0.6 * em));
    canvas_fill(canvas, (Box){box.x, y, box.width, layout->rule_width}, INK_THIRD, 1);
    draw_tag(canvas, (TextStyle){{em, true}, INK_THIRD, ALIGN_LEFT, 3 * em},
             (Point){box.x + 0.25 * em, y}, "T\u25b8");
}

void marks_draw_under(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t lane)
{
    const Box box = layout->lanes[lane];
    const double top = lane_y(&scene->lanes[lane], box, scene->marks.band.max);
    const double bottom = lane_y(&scene->lanes[lane], box, scene->marks.band.min);
    if (scene->marks.kind && scene->marks.lane == lane)
        marks_draw_band(canvas, layout, (Box){box.x, top, box.width, bottom - top},
                        scene->marks.kind);
}

void marks_draw_over(const Canvas *canvas, const Layout *layout, const Scene *scene, size_t lane)
{
    const Lane *own = &scene->lanes[lane];
    const Marks *marks = &scene->marks;
    const Box box = layout->lanes[lane];
    const double em = layout->label_font.size;
    if (scene->beam.shown && axis_is_time(&own->axis))
        draw_beam(canvas, layout, scene, lane);
    if (marks->kind && marks->lane == lane) {
        const Point top = {box_right(box) - 0.6 * em, lane_y(own, box, marks->band.max)};
        const Point bottom = {top.x, lane_y(own, box, marks->band.min)};
        marks_draw_mean(canvas, layout, (Point){box.x, lane_y(own, box, marks->mean)}, box.width);
        if (marks->kind == MARK_RIPPLE && bottom.y - top.y > em)
            draw_dimension(canvas, layout, top, bottom, INK_TEXT);
    }
    if (scene->pulse.t1 + scene->pulse.t2 > 0 && scene->plots[scene->pulse.plot].lane == lane)
        draw_pulse(canvas, layout, scene);
    if (scene->trigger.shown && lane == scene_main_lane(scene))
        draw_trigger_level(canvas, layout, box, lane_y(own, box, scene->trigger.value));
    if (axis_is_time(&own->axis))
        draw_cursors(canvas, layout, scene, lane);
    draw_note(canvas, layout->label_font, box, own->note);
}
