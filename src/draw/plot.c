#include "draw/plot.h"

/* In heights of the picture. A wave that goes further up and down has some 20 cycles or more. */
#define SMOOTHED_TRAVEL 12

/* One plot in its place. */
typedef struct {
    const Canvas *canvas;
    const Plot *plot;
    const Lane *lane;
    Box box;
    size_t count;
    double width; /* of the line */
} Pen;

double plot_line_width(const Layout *layout, PlotStyle style)
{
    const double shares[] = {
        [PLOT_WAVE] = 1,  [PLOT_BOLD] = 1.5,   [PLOT_THIN] = 0.55, [PLOT_PALE] = 1.4,
        [PLOT_GHOST] = 1, [PLOT_DASHED] = 0.7, [PLOT_LOGIC] = 0.67};
    return greater(shares[style] * layout->trace_width, layout->least_trace_width);
}

static bool is_blank(const Pen *pen, size_t index)
{
    return range_is_empty(pen->plot->columns[index].range);
}

/* A wave is the outline that a round pen leaves as it sweeps each column from least to greatest.
 * That is one polygon, whose cost does not depend on what the signal does within the columns. */

enum { TIP_LIMIT = 64 };

typedef struct {
    int reach;                /* columns to either side */
    double height[TIP_LIMIT]; /* above its centre, by distance */
} PenTip;

static PenTip tip_make(double width)
{
    const double radius = lesser(width / 2, TIP_LIMIT - 1);
    PenTip tip = {.reach = (int)radius};
    for (int i = 0; i <= tip.reach; i++)
        tip.height[i] = sqrt(radius * radius - i * i);
    return tip;
}

/* How far out, up or down, the nib gets at a place within its reach of the columns. */
static double reach_at(const PenTip *tip, const double *heights, int count, int at)
{
    double furthest = -INFINITY;
    for (int i = at < tip->reach ? 0 : at - tip->reach; i < count && i <= at + tip->reach; i++)
        furthest = greater(furthest, heights[i] + tip->height[i < at ? at - i : i - at]);
    return furthest;
}

static void add_stroke(const Pen *pen, const PenTip *tip, size_t first, int count, bool smooth)
{
    double ups[SCENE_COLUMN_LIMIT];
    double downs[SCENE_COLUMN_LIMIT];
    cairo_t *cairo = pen->canvas->cairo;
    const double left = pen->box.x + (double)first;
    for (int i = 0; i < count; i++) {
        const Range range = pen->plot->columns[first + (size_t)i].range;
        ups[i] = -lane_y(pen->lane, pen->box, range.max);
        downs[i] = lane_y(pen->lane, pen->box, range.min);
    }
    cairo_new_sub_path(cairo);
    for (int at = -tip->reach; at < count + tip->reach; at++) {
        const double top = -reach_at(tip, ups, count, at);
        if (smooth)
            cairo_line_to(cairo, left + at + 0.5, top);
        else
            cairo_rectangle(cairo, left + at, round(top), 1,
                            round(reach_at(tip, downs, count, at)) - round(top));
    }
    for (int at = count + tip->reach - 1; smooth && at >= -tip->reach; at--)
        cairo_line_to(cairo, left + at + 0.5, reach_at(tip, downs, count, at));
}

static double height_of(const Pen *pen, size_t index)
{
    const Range range = pen->plot->columns[index].range;
    return lane_y(pen->lane, pen->box, range.min) - lane_y(pen->lane, pen->box, range.max);
}

/* Up and down, in pixels. */
static double travel_of(const Pen *pen)
{
    double travel = 0;
    for (size_t i = 0; i < pen->count; i++)
        travel += is_blank(pen, i) ? 0 : height_of(pen, i);
    return travel;
}

/* Dashes are measured along the line, so that they are alike on slopes and on flats. */
static size_t end_of_stroke(const Pen *pen, size_t first, double length)
{
    size_t end = first;
    for (; end < pen->count && !is_blank(pen, end) && length > 0; end++)
        length -= hypot(1, height_of(pen, end));

    return end;
}

/* Smoothing costs by the length of the outline, and a dense zigzag is too steep to need it. Cairo's
 * own quick smoothing, CAIRO_ANTIALIAS_FAST, writes past its buffer on such a shape in 1.16. */
static void draw_wave(const Pen *pen)
{
    const bool dashed = pen->plot->style == PLOT_DASHED;
    const bool smooth =
        travel_of(pen) < SMOOTHED_TRAVEL * pen->canvas->height ||
        cairo_surface_get_type(cairo_get_target(pen->canvas->cairo)) != CAIRO_SURFACE_TYPE_IMAGE;
    const PenTip tip = tip_make(greater(pen->width, 2));
    for (size_t first = 0, end = 0; first < pen->count; first = ++end) {
        end = end_of_stroke(pen, first, dashed ? 3.5 * pen->width : INFINITY);
        if (end == first)
            continue;
        add_stroke(pen, &tip, first, (int)(end - first), smooth);
        end = dashed ? end_of_stroke(pen, end, 3 * pen->width) - 1 : end;
    }
    canvas_ink(pen->canvas, pen->plot->ink, plot_opacity(pen->plot->style));
    cairo_fill(pen->canvas->cairo);
}

/* A logic signal is rectangles on whole pixels. Where its edges crowd together they grow fine, and
 * then merge into a pale band, which neither shimmers nor hides the wave in front of it. */

typedef enum {
    PART_BAND = 1,
    PART_SHADE = 2, /* under a high level */
    PART_HIGH = 4,
    PART_LOW = 8,
    PART_EDGE = 16,
} PulsePart;

/* The mean distance between edges, in pixels, on the sparser side of a column. */
static double edge_spacing(const Pen *pen, size_t index)
{
    const size_t reach = (size_t)(8 * pen->width);
    double edges[2] = {0, 0};
    double columns[2] = {0, 0};
    for (size_t i = index - fewer(index, reach); i < pen->count && i <= index + reach; i++) {
        /* A lone burst within one column is a line, not a reason to smear its neighbours. */
        edges[i > index] += lesser(pen->plot->columns[i].edges, 2);
        columns[i > index] += !is_blank(pen, i);
    }
    double spacing = 0;
    for (size_t side = 0; side < 2; side++)
        if (columns[side] >= (double)reach ||
            columns[side] >= columns[!side]) /* not cut short by an end */
            spacing = greater(spacing, columns[side] / edges[side]);
    return spacing;
}

static unsigned char parts_of(const Pen *pen, size_t index)
{
    if (is_blank(pen, index))
        return 0;
    const Range range = pen->plot->columns[index].range;
    if (range.min < range.max)
        return PART_EDGE;
    return range.max > range_middle(pen->plot->levels) ? PART_HIGH | PART_SHADE : PART_LOW;
}

/* A stretch that is anywhere near crowded is judged as a whole. The spacing wavers from one column
 * to the next, so judging each would draw an even train of pulses as a moiré. */
static void merge_crowds(const Pen *pen, unsigned char *parts)
{
    for (size_t first = 0, end = 0; first < pen->count; first = ++end) {
        double total = 0;
        for (; end < pen->count && !is_blank(pen, end); end++) {
            const double spacing = edge_spacing(pen, end);
            if (spacing >= 1.5 * pen->width)
                break;
            total += spacing;
        }
        if (total < pen->width * (double)(end - first))
            memset(parts + first, PART_BAND | PART_HIGH | PART_LOW, end - first);
    }
}

/* Adds a rectangle from `top` to `bottom` for each run of columns that have the part. */
static void add_runs(const Pen *pen, const unsigned char *parts, PulsePart part, double top,
                     double bottom)
{
    for (size_t first = 0, end = 0; first < pen->count; first = ++end) {
        while (end < pen->count && (parts[end] & part))
            end++;
        if (end > first)
            cairo_rectangle(pen->canvas->cairo, pen->box.x + (double)first, top,
                            (double)(end - first), bottom - top);
    }
}

static void fill(const Pen *pen, double opacity)
{
    canvas_ink(pen->canvas, pen->plot->ink, opacity);
    cairo_fill(pen->canvas->cairo);
}

/* The same all along, and such that they take up a third of the room at most. */
static double edge_thickness(const Pen *pen, const unsigned char *parts)
{
    double room = 0;
    double edges = 0;
    for (size_t i = 0; i < pen->count; i++) {
        room += parts[i] && !(parts[i] & PART_BAND);
        edges += parts[i] == PART_EDGE ? lesser(pen->plot->columns[i].edges, 2) : 0;
    }
    return clamp(floor(room / greater(edges, 1) / 3), 1, round(pen->width));
}

static void draw_logic(const Pen *pen)
{
    const double width = round(pen->width);
    const double high = round(lane_y(pen->lane, pen->box, pen->plot->levels.max) - width / 2);
    const double low = round(lane_y(pen->lane, pen->box, pen->plot->levels.min) - width / 2);
    unsigned char parts[SCENE_COLUMN_LIMIT];
    for (size_t i = 0; i < pen->count; i++)
        parts[i] = parts_of(pen, i);
    merge_crowds(pen, parts);

    add_runs(pen, parts, PART_BAND, high, low);
    fill(pen, 0.15);
    add_runs(pen, parts, PART_SHADE, high, low);
    fill(pen, 0.1);
    add_runs(pen, parts, PART_HIGH, high, high + width);
    add_runs(pen, parts, PART_LOW, low, low + width);
    fill(pen, 1);
    const double thickness = edge_thickness(pen, parts);
    for (size_t i = 0; i < pen->count; i++)
        if (parts[i] == PART_EDGE)
            cairo_rectangle(pen->canvas->cairo, pen->box.x + (double)i - floor(thickness / 2), high,
                            thickness, low + width - high);
    fill(pen, thickness > 1 ? 1 : 0.6);
}

void plot_draw(const Canvas *canvas, const Layout *layout, const Scene *scene, const Plot *plot)
{
    const Pen pen = {
        .canvas = canvas,
        .plot = plot,
        .lane = &scene->lanes[plot->lane],
        .box = layout->lanes[plot->lane],
        .count = scene->frame.columns,
        .width = plot_line_width(layout, plot->style),
    };
    if (plot->style == PLOT_LOGIC)
        draw_logic(&pen);
    else
        draw_wave(&pen);
}
