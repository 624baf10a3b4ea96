#include "draw/schematic.h"
#include "base/quantity.h"

/* The drawing is made on a sheet of these units, with the signal's wire above the ground's. */
enum {
    DIAGRAM_WIDTH = 400,
    DIAGRAM_HEIGHT = 320,
    WIRE = 70,
    GROUND = 216,
    MIDDLE = (WIRE + GROUND) / 2,
    SOURCE = 36
};

typedef struct {
    const Canvas *canvas;
    const Layout *layout;
    Point corner;
    double unit;    /* in pixels */
    bool names_pin; /* with several stages, the first part's value needs that room */
} Diagram;

static Point place(const Diagram *diagram, double x, double y)
{
    return (Point){diagram->corner.x + x * diagram->unit, diagram->corner.y + y * diagram->unit};
}

static void stroke(const Diagram *diagram, const Point *points, size_t count, Ink ink)
{
    cairo_t *cairo = diagram->canvas->cairo;
    for (size_t i = 0; i < count; i++) {
        const Point at = place(diagram, points[i].x, points[i].y);
        cairo_line_to(cairo, at.x, at.y);
    }
    canvas_ink(diagram->canvas, ink, 1);
    cairo_set_line_width(cairo, diagram->layout->least_trace_width);
    cairo_stroke(cairo);
}

static void wire(const Diagram *diagram, double x0, double y0, double x1, double y1, Ink ink)
{
    stroke(diagram, (Point[]){{x0, y0}, {x1, y1}}, 2, ink);
}

static void fill(const Diagram *diagram, Box box, Ink ink, double opacity)
{
    const Point corner = place(diagram, box.x, box.y);
    canvas_fill(diagram->canvas,
                (Box){corner.x, corner.y, box.width * diagram->unit, box.height * diagram->unit},
                ink, opacity);
}

static void disc(const Diagram *diagram, double x, double y, double radius, Ink ink, double opacity)
{
    canvas_disc(diagram->canvas, place(diagram, x, y), radius * diagram->unit, ink, opacity);
}

static void ring(const Diagram *diagram, double x, double y, double radius, Ink ink)
{
    disc(diagram, x, y, radius, ink, 1);
    disc(diagram, x, y, radius - diagram->layout->least_trace_width / diagram->unit, INK_BACKGROUND,
         1);
}

static void letter(const Diagram *diagram, double x, double y, Ink ink, const char *text)
{
    canvas_text(diagram->canvas, (TextStyle){diagram->layout->label_font, ink, ALIGN_CENTRE, 0},
                place(diagram, x, y), text);
}

/* Left out if it would be wider than `room`. */
static void write_value(const Diagram *diagram, double x, double y, double room, double value,
                        Unit unit)
{
    const Label brief = quantity_brief(value, unit);
    const Label rounded = quantity_label(value, unit, 2);
    const Label terse = quantity_text(value, UNIT_OHM); /* which has no unit after it */
    const Label *forms[] = {&brief, &terse, &rounded};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (canvas_text_width(diagram->canvas, diagram->layout->label_font, forms[i]->text) <=
            room * diagram->unit) {
            letter(diagram, x, y, INK_TEXT, forms[i]->text);
            return;
        }
    }
}

static void draw_ground(const Diagram *diagram, double x)
{
    wire(diagram, x, GROUND, x, GROUND + 14, INK_MUTED);
    for (int bar = 0; bar < 3; bar++)
        wire(diagram, x - 20 + 7 * bar, GROUND + 14 + 9 * bar, x + 20 - 7 * bar,
             GROUND + 14 + 9 * bar, INK_MUTED);
}

/* An arrow beside a capacitor: up while it charges. */
static void draw_trend(const Diagram *diagram, double x, int trend)
{
    const double y = MIDDLE - 44;
    if (trend != 0)
        stroke(diagram,
               (Point[]){{x + 12, y + 6 * trend}, {x + 22, y - 6 * trend}, {x + 32, y + 6 * trend}},
               3, INK_OUT);
}

static void draw_resistor(const Diagram *diagram, Box body)
{
    const double right = box_right(body);
    const double bottom = box_bottom(body);
    fill(diagram, body, INK_BACKGROUND, 1);
    stroke(diagram,
           (Point[]){{body.x, body.y},
                     {right, body.y},
                     {right, bottom},
                     {body.x, bottom},
                     {body.x, body.y},
                     {right, body.y}},
           6, INK_TEXT);
}

/* The gap between the plates fills as it charges. */
static void draw_capacitor(const Diagram *diagram, double x, double half, double charge)
{
    const double gap = 40;
    const double level = gap * clamp(charge, 0, 1);
    wire(diagram, x, WIRE, x, MIDDLE - gap / 2, INK_MUTED);
    wire(diagram, x, MIDDLE + gap / 2, x, GROUND, INK_MUTED);
    fill(diagram, (Box){x - half, MIDDLE + gap / 2 - level, 2 * half, level}, INK_OUT, 0.85);
    wire(diagram, x - half, MIDDLE - gap / 2, x + half, MIDDLE - gap / 2, INK_TEXT);
    wire(diagram, x - half, MIDDLE + gap / 2, x + half, MIDDLE + gap / 2, INK_TEXT);
    disc(diagram, x, WIRE, 6, INK_MUTED, 1);
}

/* At one instant the source shows its level, and otherwise a pulse. */
static void draw_source(const Diagram *diagram, const Schematic *schematic)
{
    const double x = SOURCE;
    const double y = MIDDLE;
    wire(diagram, x, WIRE, x, GROUND, INK_MUTED);
    ring(diagram, x, y, 34, INK_PIN);
    if (schematic->is_instant) {
        disc(diagram, x, y, 34, INK_PIN, schematic->high ? 0.3 : 0);
        wire(diagram, x - 17, y + (schematic->high ? -12 : 12), x + 17,
             y + (schematic->high ? -12 : 12), INK_PIN);
    } else {
        stroke(diagram,
               (Point[]){{x - 20, y + 12},
                         {x - 9, y + 12},
                         {x - 9, y - 12},
                         {x + 9, y - 12},
                         {x + 9, y + 12},
                         {x + 20, y + 12}},
               6, INK_PIN);
    }
    if (diagram->names_pin)
        letter(diagram, x, WIRE - 42, INK_PIN, "pin");
    draw_ground(diagram, x);
}

/* Dots from the source to the first plate, and from the second back to the source. Their shift is
 * in step with the charge that has passed, so their speed is the current. */
static void draw_current(const Diagram *diagram, double node, double charge)
{
    const double pitch = 34;
    const double up = MIDDLE - 34 - WIRE;
    const double across = node - SOURCE;
    const double first = fmod(2000 * (1 + clamp(charge, -1, 2)), pitch);
    for (int i = 0; first + i * pitch < up + across + MIDDLE - 26 - WIRE; i++) {
        const double along = first + i * pitch - up;
        const double drop = greater(-along, 0) + greater(along - across, 0);
        disc(diagram, SOURCE + clamp(along, 0, across), WIRE + drop, 7, INK_PIN, 1);
        disc(diagram, node - clamp(along, 0, across), GROUND - drop, 7, INK_PIN, 1);
    }
}

static void draw_inductor(const Diagram *diagram, double from, double to)
{
    enum { TURNS = 3 };
    cairo_t *cairo = diagram->canvas->cairo;
    const double radius = (to - from) / (2 * TURNS);
    fill(diagram, (Box){from, WIRE - 6, to - from, 12}, INK_BACKGROUND, 1);
    for (int turn = 0; turn < TURNS; turn++) {
        const Point centre = place(diagram, from + (2 * turn + 1) * radius, WIRE);
        cairo_arc(cairo, centre.x, centre.y, radius * diagram->unit, PI, 2 * PI);
    }
    stroke(diagram, NULL, 0, INK_TEXT);
}

static void draw_series_capacitor(const Diagram *diagram, double x, double y)
{
    fill(diagram, (Box){x - 7, y - 6, 14, 12}, INK_BACKGROUND, 1);
    wire(diagram, x - 7, y - 18, x - 7, y + 18, INK_TEXT);
    wire(diagram, x + 7, y - 18, x + 7, y + 18, INK_TEXT);
}

static void draw_series_resistor(const Diagram *diagram, double middle, double length)
{
    draw_resistor(diagram, (Box){middle - length / 2, WIRE - 15, length, 30});
}

static void draw_shunt_resistor(const Diagram *diagram, double x)
{
    wire(diagram, x, WIRE, x, GROUND, INK_MUTED);
    draw_resistor(diagram, (Box){x - 13, MIDDLE - 36, 26, 72});
    disc(diagram, x, WIRE, 6, INK_MUTED, 1);
}

static void draw_follower(const Diagram *diagram, double from, double to)
{
    const double half = lesser(0.6 * (to - from), 24);
    fill(diagram, (Box){from, WIRE - 6, to - from, 12}, INK_BACKGROUND, 1);
    stroke(diagram, (Point[]){{to, WIRE}, {from, WIRE - half}, {from, WIRE + half}, {to, WIRE}}, 4,
           INK_TEXT);
}

/* In widths of one RC stage. */
#define FOLLOWER_WIDTH 0.65

static double stage_width(const Stage *stage)
{
    if (stage->kind == STAGE_SALLEN_KEY)
        return 2 + FOLLOWER_WIDTH;
    return 1 + (stage->kind == STAGE_LC && stage->r > 0 ? 0.6 : 0) +
           (stage->buffered ? FOLLOWER_WIDTH : 0);
}

/* A series part's value is above it, and that of the part to ground is below the ground's wire. */
static void write_values(const Diagram *diagram, const Stage *stage, double x, double node,
                         double pitch)
{
    const double middle = node - pitch / 2;
    const double room = lesser(pitch - 6, 2 * (middle - SOURCE - (diagram->names_pin ? 36 : 0)));
    const double below = lesser(1.1 * pitch, 2 * (node - SOURCE - 28));
    if (stage->kind == STAGE_SALLEN_KEY) {
        write_value(diagram, x + 0.58 * pitch, WIRE + 36,
                    lesser(pitch - 24, 2 * (x + 0.58 * pitch - SOURCE - 16)), stage->r, UNIT_OHM);
        write_value(diagram, middle - 0.12 * pitch, WIRE + 36, pitch - 24, stage->r2, UNIT_OHM);
        write_value(diagram, node - 0.1 * pitch, WIRE - 84, 2 * pitch, stage->c, UNIT_FARAD);
        write_value(diagram, node, GROUND + 28, 2 * pitch, stage->c2, UNIT_FARAD);
    } else if (stage->kind == STAGE_CR) {
        write_value(diagram, middle, WIRE - 42, room, stage->c, UNIT_FARAD);
        write_value(diagram, node, GROUND + 28, below, stage->r, UNIT_OHM);
    } else {
        const bool is_lc = stage->kind == STAGE_LC;
        write_value(diagram, middle, WIRE - 42, room, is_lc ? stage->l : stage->r,
                    is_lc ? UNIT_HENRY : UNIT_OHM);
        write_value(diagram, node - 12, GROUND + 28, below - 24, stage->c, UNIT_FARAD);
    }
}

/* From `x` on. Returns where its part to ground is. */
static double draw_stage(const Diagram *diagram, const Stage *stage, double x, double pitch,
                         double charge)
{
    const bool has_follower = stage->buffered || stage->kind == STAGE_SALLEN_KEY;
    const double end = x + pitch * stage_width(stage);
    const double node = end - (has_follower ? FOLLOWER_WIDTH * pitch : 0);
    const double middle = node - pitch / 2;
    const double length = lesser(0.56 * pitch, 100);

    if (stage->kind == STAGE_CR) {
        draw_series_capacitor(diagram, middle, WIRE);
        draw_shunt_resistor(diagram, node);
    } else {
        draw_capacitor(diagram, node, lesser(0.34 * pitch, 32), charge);
    }
    if (stage->kind == STAGE_LC)
        draw_inductor(diagram, middle - 0.6 * length, middle + 0.6 * length);
    else if (stage->kind != STAGE_CR)
        draw_series_resistor(diagram, middle, length);
    if (stage->kind == STAGE_SALLEN_KEY || (stage->kind == STAGE_LC && stage->r > 0))
        draw_series_resistor(diagram, (x + node - pitch) / 2 + 0.08 * pitch, 0.8 * length);
    if (stage->kind == STAGE_SALLEN_KEY) {
        stroke(diagram,
               (Point[]){{x + pitch, WIRE}, {x + pitch, WIRE - 48}, {end, WIRE - 48}, {end, WIRE}},
               4, INK_MUTED);
        draw_series_capacitor(diagram, (x + pitch + end) / 2, WIRE - 48);
        disc(diagram, x + pitch, WIRE, 6, INK_MUTED, 1);
        disc(diagram, end, WIRE, 6, INK_MUTED, 1);
    }
    if (has_follower)
        draw_follower(diagram, node + 0.16 * pitch,
                      lesser(end - 0.1 * pitch, node + 0.16 * pitch + 44));

    write_values(diagram, stage, x, node, pitch);
    return node;
}

static void draw_filter(const Diagram *diagram, const Schematic *schematic)
{
    const size_t count = fewer(schematic->stage_count, SCENE_STAGE_LIMIT);
    const double end = DIAGRAM_WIDTH - 30;
    const double extras =
        (isfinite(schematic->load) ? 56 : 0) + (schematic->has_amplifier ? 70 : 0);
    double widths = 0;
    for (size_t i = 0; i < count; i++)
        widths += stage_width(&schematic->stages[i]);
    const double lead = widths == 1 ? 90 : 44;
    const double pitch = (end - SOURCE - extras - (extras > 0 ? 14 : lead)) / widths;

    wire(diagram, SOURCE, WIRE, end, WIRE, INK_MUTED);
    double x = SOURCE;
    double grounded = x;
    for (size_t i = 0; i < count; i++) {
        grounded = draw_stage(diagram, &schematic->stages[i], x, pitch, schematic->charges[i]);
        draw_trend(diagram, grounded, schematic->trends[i]);
        x += pitch * stage_width(&schematic->stages[i]);
    }
    if (isfinite(schematic->load))
        draw_shunt_resistor(diagram, grounded = x + 54);
    wire(diagram, SOURCE, GROUND, grounded, GROUND, INK_MUTED);
    if (schematic->is_instant && schematic->stages[0].kind == STAGE_RC)
        draw_current(diagram, SOURCE + pitch, schematic->charges[0]);
    if (schematic->has_amplifier)
        draw_follower(diagram, end - 62, end - 20);
    ring(diagram, end, WIRE, 10, INK_OUT);
    letter(diagram, end, WIRE - 42, INK_OUT, "out");
}

static void draw_led(const Diagram *diagram, double x, double brightness)
{
    const double glow = sqrt(clamp(brightness, 0, 1)); /* roughly as it is seen */
    for (int layer = 0; layer < 6; layer++)
        disc(diagram, x, MIDDLE, 72 - 7 * layer, INK_PIN, 0.14 * glow);
    ring(diagram, x, MIDDLE, 34, INK_TEXT);
    disc(diagram, x, MIDDLE, 30, INK_PIN, glow);
    stroke(
        diagram,
        (Point[]){{x, MIDDLE + 13}, {x - 15, MIDDLE - 13}, {x + 15, MIDDLE - 13}, {x, MIDDLE + 13}},
        4, INK_TEXT);
    wire(diagram, x - 15, MIDDLE + 15, x + 15, MIDDLE + 15, INK_TEXT);
    draw_resistor(diagram, (Box){(SOURCE + x) / 2 - 50, WIRE - 15, 100, 30});
    letter(diagram, (SOURCE + x) / 2, WIRE - 42, INK_TEXT, "R");
    letter(diagram, x, WIRE - 42, INK_OUT, "LED");
}

static void draw_rotor(const Diagram *diagram, double x, const Schematic *schematic)
{
    cairo_t *cairo = diagram->canvas->cairo;
    const Point centre = place(diagram, x, MIDDLE);
    const bool is_fan = schematic->kind == SCHEMATIC_FAN;
    ring(diagram, x, MIDDLE, 70, INK_TEXT);
    for (int blade = 0; blade < 3; blade++) {
        const double angle = 2 * PI * (schematic->turns + blade / 3.0);
        cairo_move_to(cairo, centre.x, centre.y);
        cairo_arc(cairo, centre.x, centre.y, (is_fan ? 58 : 66) * diagram->unit, angle,
                  angle + (is_fan ? 0.95 : 0.22));
    }
    canvas_ink(diagram->canvas, INK_OUT, 1);
    cairo_fill(cairo);
    disc(diagram, x, MIDDLE, 13, INK_TEXT, 1);
}

void schematic_draw(const Canvas *canvas, const Layout *layout, const Schematic *schematic)
{
    const Box box = layout->schematic;
    bool has_loop = false; /* which takes room above the wire */
    for (size_t i = 0; i < fewer(schematic->stage_count, SCENE_STAGE_LIMIT); i++)
        has_loop |= schematic->stages[i].kind == STAGE_SALLEN_KEY;
    const double top = has_loop ? 30 : 0;
    const double unit = lesser(box.width / DIAGRAM_WIDTH, box.height / (DIAGRAM_HEIGHT + top));
    const Diagram diagram = {
        canvas,
        layout,
        {box.x + (box.width - unit * DIAGRAM_WIDTH) / 2,
         box.y + top * unit + lesser((box.height - unit * (DIAGRAM_HEIGHT + top)) / 2, 40 * unit)},
        unit,
        .names_pin = schematic->stage_count <= 1};
    const double x = DIAGRAM_WIDTH - 90;
    if (schematic->kind == SCHEMATIC_NONE ||
        unit < 0.7 * layout->scale) /* its words would run into each other */
        return;
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);
    draw_source(&diagram, schematic);
    if (schematic->kind == SCHEMATIC_FILTER)
        draw_filter(&diagram, schematic);
    else
        stroke(&diagram, (Point[]){{SOURCE, WIRE}, {x, WIRE}, {x, GROUND}, {SOURCE, GROUND}}, 4,
               INK_MUTED);
    if (schematic->kind == SCHEMATIC_LED)
        draw_led(&diagram, x, schematic->charges[0]);
    else if (schematic->kind != SCHEMATIC_FILTER)
        draw_rotor(&diagram, x, schematic);
    letter(&diagram, DIAGRAM_WIDTH / 2.0, GROUND + 76, INK_TEXT, schematic->state.text);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_MITER);
}
