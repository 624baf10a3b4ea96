/* What the back row needs: large type, thick traces, strong contrast and no flashing. */
#include "draw/flash.h"
#include "draw/plot.h"
#include "stage.h"
#include "ui/keys.h"

static const Size screens[] = {{1024, 768},  {1280, 1024}, {1280, 800}, {1366, 768},
                               {1920, 1080}, {2560, 1080}, {3840, 2160}};

static struct {
    Label text;
    Box box;
    double size;
} written[256];
static size_t written_count;

static void note_text(const Canvas *canvas, const TextRun *run, Point start)
{
    const char *text = run->text;
    ck_assert_uint_lt(written_count, COUNT_OF(written));
    written[written_count].text = label_format("%s", text + strlen(text) - fewer(strlen(text), 60));
    written[written_count].size = run->size;
    written[written_count++].box =
        (Box){start.x, start.y - 0.76 * run->size, canvas->text_renderer.width(canvas, run),
              0.97 * run->size};
}

static bool overlap(Box a, Box b)
{
    return a.x < box_right(b) && b.x < box_right(a) && a.y < box_bottom(b) && b.y < box_bottom(a);
}

static bool lies_within(Box inner, Box outer)
{
    return box_holds(outer, (Point){inner.x, inner.y}) &&
           box_holds(outer, (Point){box_right(inner), box_bottom(inner)});
}

#define assert_of_text(condition, index)                                          \
    ck_assert_msg(condition, "\"%s\" at %dx%d: not %s", written[index].text.text, \
                  workspace.size.width, workspace.size.height, #condition)

static bool is_whole_widget(const char *text)
{
    for (size_t i = 0; i < ui.widgets.count; i++)
        if (strcmp(ui.widgets.items[i].text, text) == 0)
            return true;
    return false;
}

static void check_screen(Size size)
{
    Layout layout;
    workspace.size = size;
    pass(0);
    written_count = 0;
    const Canvas canvas = paint(&(TextRenderer){.paint = note_text}, &layout);
    if (ui.dialog) { /* which covers all the rest */
        Canvas noting = canvas;
        written_count = 0;
        widgets_draw(&noting, layout.label_font, &ui.widgets);
    }
    ck_assert_uint_gt(written_count, 15);
    for (size_t i = 0; i < written_count; i++) {
        const Box box = written[i].box;
        assert_of_text(written[i].size >= size.height / 40.0, i);
        assert_of_text(lies_within(box, (Box){0, 0, size.width, size.height}), i);
        assert_of_text(
            !strstr(written[i].text.text, "\u2026") || is_whole_widget(written[i].text.text), i);
        for (size_t k = 0; k < i; k++)
            ck_assert_msg(!overlap(box, written[k].box), "\"%s\" is on \"%s\" at %dx%d",
                          written[i].text.text, written[k].text.text, size.width, size.height);
        for (size_t k = 0; !ui.dialog && k < scene->lane_count; k++)
            assert_of_text(!overlap(box, layout.lanes[k]) || lies_within(box, layout.lanes[k]), i);
    }
    for (size_t i = 0; i < scene->plot_count; i++)
        ck_assert_double_ge(round(plot_line_width(&layout, scene->plots[i].style)),
                            size.height / 300.0);
}

static void check_screens(void)
{
    for (size_t i = 0; i < COUNT_OF(screens); i++)
        check_screen(screens[i]);
}

START_TEST(every_slide_is_legible_on_every_screen)
{
    open_lecture((size_t)_i);
    pass(0.3);
    check_screens();
    workspace.full_screen = true;
    check_screens();
}
END_TEST

static const char *const settings[] = {"",        "?",       "w",     "xxx", "z",           "l",
                                       "ghi",     "kgio",    "zxxxo", "m",   "-----------", "+++++",
                                       "vvvvvvv", "w------ "};

START_TEST(long_titles_fit_whatever_is_shown)
{
    open_on(
        "[{'scenario': 'two-stages', 'title': 'Why a second stage of filtering gives so much less "
        "ripple than a larger capacitor does, and what that costs in settling time', 'caption': "
        "'Each stage takes away the same share of the fundamental again, so two of them at a tenth "
        "each leave a hundredth, while the slowest time constant hardly grows. Try it on the bench "
        "this week.'}, 'fan']");
    type(settings[_i]);
    check_screens();
    workspace_step(&workspace, 1);
    type(settings[_i]);
    check_screens();
}
END_TEST

START_TEST(a_line_breaks_at_a_space_only_if_one_is_near)
{
    Layout layout;
    open_on("['shark-fin']");
    const Canvas canvas = paint(NULL, &layout);
    const Font font = {20, false};
    const double room = canvas_text_width(&canvas, font, label_format("%060d\u2026", 0).text);
    const Label long_word = label_format("0 %085d", 0);
    const Label three_words = label_format("%031d %031d %031d", 0, 0, 0);
    ck_assert_uint_eq(canvas_line_count(&canvas, font, room, long_word.text, 9), 2);
    ck_assert_uint_eq(canvas_line_count(&canvas, font, room, three_words.text, 9), 3);
}
END_TEST

/* A mixture of the two would be a moiré: pulses that seem to come at another rate. */
START_TEST(crowded_pulses_are_all_lines_or_all_one_band)
{
    size_t bands = 0;
    open_on("{'source': {'frequency': 1000, 'duty': 0.15}, 'filter': {'r': '10k', 'c': '100n'},"
            " 'start': 'steady', 'view': {'timebase': '10ms', 'layout': 'stacked'}}");
    for (int pulses = 120; pulses < 180; pulses++) {
        enter(label_format("frequency %d", 10 * pulses).text);
        pass(1);
        Layout layout;
        cairo_surface_t *picture = cairo_get_target(paint(NULL, &layout).cairo);
        const Box lane = layout.lanes[0];
        const unsigned char *reds =
            cairo_image_surface_get_data(picture) + 2 +
            (ptrdiff_t)(lane.y + lane.height / 2) * cairo_image_surface_get_stride(picture);
        int lines = 0;
        for (ptrdiff_t x = (ptrdiff_t)lane.x + 1; x < (ptrdiff_t)box_right(lane); x++)
            lines += reds[4 * x] > 128 && reds[4 * (x - 1)] <= 128;
        ck_assert_msg(lines == 0 || lines >= pulses - 1, "%d lines for %d pulses", lines, pulses);
        bands += lines == 0;
    }
    ck_assert(bands > 10 && bands < 50);
}
END_TEST

/* WCAG 2's, worked out here afresh. */
static double linear(double part)
{
    return part <= 0.04045 ? part / 12.92 : pow((part + 0.055) / 1.055, 2.4);
}

static double luminance(Colour colour)
{
    return 0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) +
           0.0722 * linear(colour.blue);
}

static double contrast(Colour a, Colour b)
{
    const double ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
    return greater(ratio, 1 / ratio);
}

/* Machado, Oliveira and Fernandes (2009): protanopia, deuteranopia and tritanopia, in linear RGB.
 */
static const double deficiencies[3][3][3] = {
    {{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}},
    {{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}},
    {{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}},
};

/* The distance between two colours as they are seen, where black to white is 1.7. */
static double seen_apart(const double matrix[3][3], Colour a, Colour b)
{
    double sum = 0;
    for (size_t row = 0; row < 3; row++) {
        double seen[2];
        for (size_t i = 0; i < 2; i++) {
            const Colour colour = i ? b : a;
            seen[i] = pow(clamp(matrix[row][0] * linear(colour.red) +
                                    matrix[row][1] * linear(colour.green) +
                                    matrix[row][2] * linear(colour.blue),
                                0, 1),
                          1 / 2.2);
        }
        sum += (seen[0] - seen[1]) * (seen[0] - seen[1]);
    }
    return sqrt(sum);
}

START_TEST(the_themes_have_contrast_and_suit_the_colour_blind)
{
    open_on("['shark-fin']");
    const Theme *theme = &workspace.themes[_i];
    for (Ink ground = INK_BACKGROUND; ground <= INK_SCREEN; ground++) {
        for (Ink ink = INK_TEXT; ink < INK_COUNT; ink++) {
            ck_assert_double_ge(contrast(theme->text_colours[ink], theme->colours[ground]), 7);
            ck_assert_double_ge(contrast(theme->colours[ink], theme->colours[ground]), 3);
        }
    }
    for (size_t i = 0; i < COUNT_OF(deficiencies); i++)
        for (Ink ink = INK_PIN; ink < INK_COUNT; ink++)
            for (Ink other = INK_PIN; other < ink; other++)
                ck_assert_msg(
                    seen_apart(deficiencies[i], theme->colours[ink], theme->colours[other]) >
                        (ink == INK_OUT ? 0.5 : 0.25),
                    "inks %d and %d, deficiency %d: %g", ink, other, (int)i,
                    seen_apart(deficiencies[i], theme->colours[ink], theme->colours[other]));
}
END_TEST

START_TEST(traces_in_one_lane_differ_by_more_than_hue)
{
    open_lecture((size_t)_i);
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++)
        for (const Plot *other = scene->plots; other < plot; other++)
            ck_assert(plot->lane != other->lane || plot->style != other->style ||
                      plot->ink == other->ink);
}
END_TEST

/* The mean over a ninth of the picture. */
static double luminance_of_ninth(cairo_surface_t *picture, int ninth)
{
    const int width = cairo_image_surface_get_width(picture) / 3;
    const int height = cairo_image_surface_get_height(picture) / 3;
    double sum = 0;
    int count = 0;
    for (ptrdiff_t y = 0; y < height; y += 5) {
        const unsigned char *row =
            cairo_image_surface_get_data(picture) +
            (y + (ptrdiff_t)(ninth / 3) * height) * cairo_image_surface_get_stride(picture);
        for (ptrdiff_t x = y % 3; x < width; x += 3, count++) {
            const unsigned char *pixel = row + 4 * (x + (ptrdiff_t)(ninth % 3) * width);
            sum += luminance((Colour){pixel[2] / 255.0, pixel[1] / 255.0, pixel[0] / 255.0});
        }
    }
    return sum / count;
}

static const struct {
    const char *deck, *keys;
    char held;    /* pressed in every other frame */
    bool is_calm; /* so that no picture need be held back */
} provocations[] = {
    {"['shark-fin']", "", 'd', false},
    {"['shark-fin']", "d", 'b', false},
    {"['flicker']", "ttt++++", 0, false},
    {"[{'scenario': 'led', 'set': {'source.frequency': 8}}]", "dttt+++", 0, false},
    {"['flicker']", "", 0, true},
    {"['sawtooth']", "", 0, true},
};

START_TEST(no_large_area_flashes_over_three_times_a_second)
{
    FlashGuard guard = {0};
    double extremes[9] = {0};
    int directions[9] = {0};
    int turns[9] = {0};
    int held_back = 0;
    open_on(provocations[_i].deck);
    workspace.size = (Size){480, 270};
    type(provocations[_i].keys);
    for (int frame = 0; frame < 60; frame++) {
        Layout layout;
        keys_press(&ui, frame % 2 ? (uint32_t)provocations[_i].held : 0);
        pass(1.0 / 60);
        cairo_surface_t *picture = cairo_get_target(paint(NULL, &layout).cairo);
        const bool shown = flash_allows(&guard, picture, frame / 60.0);
        held_back += !shown;
        for (int i = 0; shown && i < 9; i++) {
            const double now = luminance_of_ninth(picture, i);
            const double change = frame > 0 ? now - extremes[i] : 0;
            const bool turns_now = change * directions[i] <= 0 && fabs(change) >= 0.1;
            turns[i] += turns_now;
            directions[i] = !turns_now ? directions[i] : change > 0 ? 1 : -1;
            extremes[i] = frame == 0 || change * directions[i] > 0 ? now : extremes[i];
            ck_assert_int_le(turns[i], 6);
        }
    }
    ck_assert(held_back == 0 || !provocations[_i].is_calm);
}
END_TEST

void projector_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, close_stage);
    tcase_add_loop_test(tests, every_slide_is_legible_on_every_screen, 0, LECTURE_SLIDES);
    add_table_test(tests, long_titles_fit_whatever_is_shown, settings);
    tcase_add_test(tests, crowded_pulses_are_all_lines_or_all_one_band);
    tcase_add_test(tests, a_line_breaks_at_a_space_only_if_one_is_near);
    tcase_add_loop_test(tests, the_themes_have_contrast_and_suit_the_colour_blind, 0, 2);
    tcase_add_loop_test(tests, traces_in_one_lane_differ_by_more_than_hue, 0, LECTURE_SLIDES);
    add_table_test(tests, no_large_area_flashes_over_three_times_a_second, provocations);
}
