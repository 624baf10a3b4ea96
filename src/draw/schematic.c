#include "draw/schematic.h"

/* The drawing is made on a sheet of these units, with the signal's wire above the ground's. */
enum {
    SHEET_WIDTH = 400,
    SHEET_HEIGHT = 300,
    WIRE = 70,
    GROUND = 236,
    MIDDLE = (WIRE + GROUND) / 2,
    SOURCE = 36
};

typedef struct {
    const Canvas *canvas;
    const Layout *layout;
    Point corner;
    double unit; /* in pixels */
} Sheet;

static Point place(const Sheet *sheet, double x, double y)
{
    return (Point){sheet->corner.x + x * sheet->unit, sheet->corner.y + y * sheet->unit};
}

static void stroke(const Sheet *sheet, const Point *points, size_t count, Ink ink)
{
    cairo_t *cairo = sheet->canvas->cairo;
    for (size_t i = 0; i < count; i++) {
        const Point at = place(sheet, points[i].x, points[i].y);
        cairo_line_to(cairo, at.x, at.y);
    }
    canvas_ink(sheet->canvas, ink, 1);
    cairo_set_line_width(cairo, sheet->layout->least_trace_width);
    cairo_stroke(cairo);
}

static void wire(const Sheet *sheet, double x0, double y0, double x1, double y1, Ink ink)
{
    stroke(sheet, (Point[]){{x0, y0}, {x1, y1}}, 2, ink);
}

static void fill(const Sheet *sheet, Box box, Ink ink, double opacity)
{
    const Point corner = place(sheet, box.x, box.y);
    canvas_fill(sheet->canvas,
                (Box){corner.x, corner.y, box.width * sheet->unit, box.height * sheet->unit}, ink,
                opacity);
}

static void disc(const Sheet *sheet, double x, double y, double radius, Ink ink, double opacity)
{
    canvas_disc(sheet->canvas, place(sheet, x, y), radius * sheet->unit, ink, opacity);
}

static void ring(const Sheet *sheet, double x, double y, double radius, Ink ink)
{
    disc(sheet, x, y, radius, ink, 1);
    disc(sheet, x, y, radius - sheet->layout->least_trace_width / sheet->unit, INK_BACKGROUND, 1);
}

static void letter(const Sheet *sheet, double x, double y, Ink ink, const char *text)
{
    canvas_text(sheet->canvas, (TextStyle){sheet->layout->label_font, ink, ALIGN_CENTRE, 0},
                place(sheet, x, y), text);
}

static void draw_resistor(const Sheet *sheet, Box body)
{
    const double right = box_right(body);
    const double bottom = box_bottom(body);
    fill(sheet, body, INK_BACKGROUND, 1);
    stroke(sheet,
           (Point[]){{body.x, body.y},
                     {right, body.y},
                     {right, bottom},
                     {body.x, bottom},
                     {body.x, body.y},
                     {right, body.y}},
           6, INK_TEXT);
}

/* The gap between the plates fills as it charges. */
static void draw_capacitor(const Sheet *sheet, double x, double half, double charge)
{
    const double gap = 40;
    const double level = gap * clamp(charge, 0, 1);
    wire(sheet, x, WIRE, x, MIDDLE - gap / 2, INK_MUTED);
    wire(sheet, x, MIDDLE + gap / 2, x, GROUND, INK_MUTED);
    fill(sheet, (Box){x - half, MIDDLE + gap / 2 - level, 2 * half, level}, INK_OUT, 0.85);
    wire(sheet, x - half, MIDDLE - gap / 2, x + half, MIDDLE - gap / 2, INK_TEXT);
    wire(sheet, x - half, MIDDLE + gap / 2, x + half, MIDDLE + gap / 2, INK_TEXT);
    disc(sheet, x, WIRE, 6, INK_MUTED, 1);
}

/* At one instant the source shows its level, and otherwise a pulse. */
static void draw_source(const Sheet *sheet, const Schematic *schematic)
{
    const double x = SOURCE;
    const double y = MIDDLE;
    wire(sheet, x, WIRE, x, GROUND, INK_MUTED);
    ring(sheet, x, y, 34, INK_PIN);
    if (schematic->is_instant) {
        disc(sheet, x, y, 34, INK_PIN, schematic->high ? 0.3 : 0);
        wire(sheet, x - 17, y + (schematic->high ? -12 : 12), x + 17,
             y + (schematic->high ? -12 : 12), INK_PIN);
    } else {
        stroke(sheet,
               (Point[]){{x - 20, y + 12},
                         {x - 9, y + 12},
                         {x - 9, y - 12},
                         {x + 9, y - 12},
                         {x + 9, y + 12},
                         {x + 20, y + 12}},
               6, INK_PIN);
    }
    letter(sheet, x, WIRE - 42, INK_PIN, "pin");
}

/* Dots from the source to the first plate. Their shift is in step with the charge that has passed,
 * so their speed is the current. */
static void draw_current(const Sheet *sheet, double node, double charge)
{
    const double pitch = 34;
    const double up = MIDDLE - 34 - WIRE;
    const double across = node - SOURCE;
    const double first = fmod(2000 * (1 + clamp(charge, -1, 2)), pitch);
    for (int i = 0; first + i * pitch < up + across + MIDDLE - 26 - WIRE; i++) {
        const double along = first + i * pitch - up;
        disc(sheet, SOURCE + clamp(along, 0, across),
             WIRE + greater(-along, 0) + greater(along - across, 0), 7, INK_PIN, 1);
    }
}

static void draw_filter(const Sheet *sheet, const Schematic *schematic)
{
    const size_t count = fewer(schematic->stage_count, SCENE_STAGE_LIMIT);
    const double end = SHEET_WIDTH - 30;
    const double extras = (schematic->has_load ? 56 : 0) + (schematic->has_amplifier ? 70 : 0);
    const double pitch = (end - SOURCE - extras -
                          (extras > 0   ? 14
                           : count == 1 ? 90
                                        : 40)) /
                         (double)count;
    const double node = SOURCE + pitch * (double)count;
    const double load = node + 58;
    wire(sheet, SOURCE, WIRE, end, WIRE, INK_MUTED);
    wire(sheet, SOURCE, GROUND, schematic->has_load ? load : node, GROUND, INK_MUTED);
    for (size_t i = 0; i < count; i++)
        draw_capacitor(sheet, SOURCE + pitch * (double)(i + 1),
                       lesser(0.34 * pitch, schematic->has_load ? 30 : 44), schematic->charges[i]);
    if (schematic->is_instant)
        draw_current(sheet, SOURCE + pitch, schematic->charges[0]);
    for (size_t i = 0; i < count; i++) {
        const double length = lesser(0.56 * pitch, 100);
        const double middle = SOURCE + pitch * ((double)i + 0.5);
        draw_resistor(sheet, (Box){middle - length / 2, WIRE - 15, length, 30});
        if (pitch > 100)
            letter(sheet, middle, WIRE - 42, INK_TEXT, "R");
    }
    if (pitch > 150)
        letter(sheet, SOURCE + pitch - 70, MIDDLE, INK_TEXT, "C");
    if (schematic->has_load) {
        wire(sheet, load, WIRE, load, GROUND, INK_MUTED);
        draw_resistor(sheet, (Box){load - 13, MIDDLE - 36, 26, 72});
    }
    if (schematic->has_amplifier) {
        fill(sheet, (Box){end - 62, WIRE - 6, 42, 12}, INK_BACKGROUND, 1);
        stroke(
            sheet,
            (Point[]){
                {end - 20, WIRE}, {end - 62, WIRE - 24}, {end - 62, WIRE + 24}, {end - 20, WIRE}},
            4, INK_TEXT);
    }
    ring(sheet, end, WIRE, 10, INK_OUT);
    letter(sheet, end, WIRE - 42, INK_OUT, "out");
}

static void draw_led(const Sheet *sheet, double x, double brightness)
{
    const double glow = sqrt(clamp(brightness, 0, 1)); /* roughly as it is seen */
    for (int layer = 0; layer < 6; layer++)
        disc(sheet, x, MIDDLE, 72 - 7 * layer, INK_PIN, 0.14 * glow);
    ring(sheet, x, MIDDLE, 34, INK_TEXT);
    disc(sheet, x, MIDDLE, 30, INK_PIN, glow);
    stroke(
        sheet,
        (Point[]){{x, MIDDLE + 13}, {x - 15, MIDDLE - 13}, {x + 15, MIDDLE - 13}, {x, MIDDLE + 13}},
        4, INK_TEXT);
    wire(sheet, x - 15, MIDDLE + 15, x + 15, MIDDLE + 15, INK_TEXT);
    draw_resistor(sheet, (Box){(SOURCE + x) / 2 - 50, WIRE - 15, 100, 30});
    letter(sheet, (SOURCE + x) / 2, WIRE - 42, INK_TEXT, "R");
    letter(sheet, x, WIRE - 42, INK_OUT, "LED");
}

static void draw_rotor(const Sheet *sheet, double x, const Schematic *schematic)
{
    cairo_t *cairo = sheet->canvas->cairo;
    const Point centre = place(sheet, x, MIDDLE);
    const bool is_fan = schematic->kind == SCHEMATIC_FAN;
    ring(sheet, x, MIDDLE, 70, INK_TEXT);
    for (int blade = 0; blade < 3; blade++) {
        const double angle = 2 * PI * (schematic->turns + blade / 3.0);
        cairo_move_to(cairo, centre.x, centre.y);
        cairo_arc(cairo, centre.x, centre.y, (is_fan ? 58 : 66) * sheet->unit, angle,
                  angle + (is_fan ? 0.95 : 0.22));
    }
    canvas_ink(sheet->canvas, INK_OUT, 1);
    cairo_fill(cairo);
    disc(sheet, x, MIDDLE, 13, INK_TEXT, 1);
}

void schematic_draw(const Canvas *canvas, const Layout *layout, const Schematic *schematic)
{
    const Box box = layout->schematic;
    const double unit = lesser(box.width / SHEET_WIDTH, box.height / SHEET_HEIGHT);
    const Sheet sheet = {canvas,
                         layout,
                         {box.x + (box.width - unit * SHEET_WIDTH) / 2,
                          box.y + lesser((box.height - unit * SHEET_HEIGHT) / 2, 40 * unit)},
                         unit};
    const double x = SHEET_WIDTH - 90;
    if (unit < 0.75 * layout->scale) /* its words would run into each other */
        return;
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);
    draw_source(&sheet, schematic);
    if (schematic->kind == SCHEMATIC_FILTER)
        draw_filter(&sheet, schematic);
    else
        stroke(&sheet, (Point[]){{SOURCE, WIRE}, {x, WIRE}, {x, GROUND}, {SOURCE, GROUND}}, 4,
               INK_MUTED);
    if (schematic->kind == SCHEMATIC_LED)
        draw_led(&sheet, x, schematic->charges[0]);
    else if (schematic->kind != SCHEMATIC_FILTER)
        draw_rotor(&sheet, x, schematic);
    letter(&sheet, SHEET_WIDTH / 2.0, GROUND + 36, INK_TEXT, schematic->state.text);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_MITER);
}
