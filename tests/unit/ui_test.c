/* The menus and dialogs, and what keeps a lesson visible, with no window. */
#include "stage.h"
#include "ui/keys.h"
#include "ui/wording.h"

static const char fin[] = "{'source': {'t1': '100us', 't2': '540us'}, 'filter': {'r': '10k', 'c': "
                          "'100n'}, 'start': 'steady'}";

static const char *readout_named(const char *name)
{
    for (size_t i = 0; i < scene->readout_count; i++)
        if (strcmp(scene->readouts[i].name.text, name) == 0)
            return scene->readouts[i].value.text;
    return "";
}

static void choose(const char *menu, const char *item)
{
    click(menu);
    click(item);
}

START_TEST(a_larger_capacitor_is_seen_to_shrink_the_ripple)
{
    open_on(fin);
    const Range shown = scene->lanes[1].shown;
    enter("c 1u");
    pass(0.002);
    assert_contains(scene->status.text, "C 1.00");
    for (int i = 0; i < 10; i++)
        pass(0.3);
    ck_assert_str_eq(readout_named("Ripple"), "42.2 mV");
    ck_assert(scene->lanes[1].shown.min == shown.min && scene->lanes[1].shown.max == shown.max);
    assert_near(plot_named("before")->columns[50].range.min, 0.586576, 1e-3);
    pass(3);
    pass(0);
    ck_assert_double_lt(range_width(scene->lanes[1].shown), 0.1);
}
END_TEST

START_TEST(it_says_when_it_is_still_settling)
{
    open_on("{'source': {'frequency': 1000, 'duty': 0.2}, 'filter': {'r': '1M', 'c': '1u'}, "
            "'start': 'steady'}");
    ck_assert(!scene->is_settling);
    enter("duty 80%");
    pass(3);
    assert_contains(scene->status.text, "still settling");
    pass(20);
    ck_assert(!scene->is_settling);
}
END_TEST

START_TEST(the_timebase_follows_a_large_change_of_frequency)
{
    open_on(fin);
    enter("f 2k");
    ck_assert_double_eq(scene->frame.span, 2e-3);
    enter("f 100k");
    ck_assert(scene->frame.span > 2e-5 && scene->frame.span < 1e-4);
}
END_TEST

START_TEST(chosen_measurements_are_the_textbooks)
{
    open_on("{'source': {'frequency': 50, 'duty': 0.5}, 'filter': {'r': '5k', 'c': '100n'}, "
            "'start': 'steady'}");
    choose("Measure", "Rise time");
    choose("Measure", "RMS");
    choose("Measure", "Maximum");
    choose("Measure", "Frequency");
    ck_assert_str_eq(readout_named("Rise, 10\u201390 %"), "1.10 ms"); /* τ ln 9 */
    ck_assert_str_eq(readout_named("RMS"), "3.45 V");                 /* 5 √(1/2 − τ/T) */
    ck_assert_str_eq(readout_named("Maximum"), "5.00 V");
    ck_assert_str_eq(readout_named("Frequency"), "50.0 Hz");
}
END_TEST

START_TEST(the_trigger_level_is_dragged)
{
    open_on(fin);
    choose("Run", "Trigger at a level");
    pass(0.1);
    const Box box = ui.layout.lanes[1];
    pointer_press(&ui, (Point){box.x + 200, lane_y(&scene->lanes[1], box, scene->trigger.value)});
    pointer_move(&ui, (Point){box.x + 200, lane_y(&scene->lanes[1], box, 0.95)});
    pointer_release(&ui);
    pass(0.1);
    const Range at_trigger = plot_named("filtered")->columns[50].range;
    ck_assert(at_trigger.min < 0.95 && at_trigger.max > 0.95);
}
END_TEST

START_TEST(pointing_gives_the_time_and_the_voltage)
{
    open_on(fin);
    pointer_move(&ui,
                 (Point){frame_x(&scene->frame, ui.layout.lanes[1], scene->frame.zero + 400e-6),
                         ui.layout.lanes[1].y + 9});
    pass(0);
    char *end;
    assert_near(strtod(ui.widgets.items[ui.widgets.count - 1].text, &end), 400, 2);
    assert_near(strtod(strchr(end, ',') + 1, NULL), 1006.57 * exp(-0.3), 2);
}
END_TEST

START_TEST(a_capture_has_a_spectrum)
{
    open_on("['synthetic-capture']");
    type("o");
    const Plot *plot = &scene->plots[scene->plot_count - 2];
    const Axis *axis = &scene->lanes[plot->lane].axis;
    size_t highest = 0;
    for (size_t i = 0; i < scene->frame.columns; i++)
        highest = plot->columns[i].range.max > plot->columns[highest].range.max ? i : highest;
    assert_near(pow(10, axis->range.min + (double)highest / (double)scene->frame.columns *
                                              range_width(axis->range)),
                1562.5, 260);
    assert_near(plot->columns[highest].range.max, 20 * log10(10 / PI * sin(PI / 6.4)), 1);
}
END_TEST

START_TEST(each_stage_charges_in_its_own_time)
{
    open_on("['two-stages']");
    type("m");
    bool have_differed = false;
    for (int i = 0; i < 60; i++) {
        const Schematic before = scene->panel.schematic;
        pass(0.05);
        const Schematic *now = &scene->panel.schematic;
        for (size_t k = 0; k < 2; k++)
            ck_assert(before.trends[k] != now->trends[k] ||
                      (now->charges[k] - before.charges[k]) * now->trends[k] > 0);
        have_differed |= now->trends[0] != now->trends[1];
    }
    ck_assert(have_differed);
}
END_TEST

START_TEST(a_veiled_trace_keeps_its_contrast)
{
    open_on(fin);
    const Theme *theme = &workspace.themes[_i];
    const Colour screen = theme->colours[INK_SCREEN];
    const double veil = theme_veil(theme);
    for (Ink ink = INK_PIN; ink < INK_COUNT; ink++) {
        const Colour own = theme->colours[ink];
        const Colour seen = {(1 - veil) * own.red + veil * screen.red,
                             (1 - veil) * own.green + veil * screen.green,
                             (1 - veil) * own.blue + veil * screen.blue};
        ck_assert_double_ge(
            fabs(log((colour_luminance(seen) + 0.05) / (colour_luminance(screen) + 0.05))), log(3));
    }
    ck_assert_double_gt(veil, 0.1);
}
END_TEST

START_TEST(nothing_is_lost)
{
    open_on(fin);
    enter("c 1u");
    workspace_drop(&workspace, "led");
    pass(0);
    click("Cancel");
    workspace_drop(&workspace, "synthetic-capture");
    pass(0);
    ck_assert_str_eq(readout_named("Nominal \u03c4"), "10.00 ms");
    type("q");
    ck_assert(!workspace.quit);
    click("Cancel");
    choose("Circuit", "Undo");
    ck_assert_str_eq(readout_named("Verdict"), "agrees");
    choose("Circuit", "Redo");
    ck_assert_str_eq(readout_named("Verdict"), "differs");
    type("q");
    click("Discard");
    ck_assert(workspace.quit);
}
END_TEST

START_TEST(the_arrows_change_slides_and_work_the_menus)
{
    static const uint32_t keys[] = {KEY_RIGHT, KEY_F10, KEY_LEFT, KEY_DOWN, KEY_DOWN, KEY_ENTER};
    open_on("[{'text': 'Hello'}, 'shark-fin']");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        keys_press(&ui, keys[i]);
        pass(0);
    }
    ck_assert(workspace.current == 1 && workspace.theme == 1 && !ui.menu);
}
END_TEST

START_TEST(messages_name_controls_and_not_options)
{
    static const char *const pairs[][2] = {
        {"/home/a/b.xlsx: --sheet: there is no sheet \"x\"; it has y",
         "b.xlsx: there is no sheet \"x\"; it has y; see Sheet"},
        {"it is long; give --from and --to", "it is long"},
        {"t is taken as time in seconds; if it is not, give --time-unit, such as ms",
         "t is taken as time in seconds; see Time unit"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const Error words = wording_for_window(pairs[i][0], true);
        ck_assert_str_eq(words.message, pairs[i][1]);
    }
}
END_TEST

static bool opens_chooser(size_t index)
{
    static const char *const names[] = {"Open\u2026", "Add a picture\u2026", "Capture",
                                        "Second file"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(ui.widgets.items[index].text, names[i]) == 0 ||
            strcmp(ui.controls[index].name.text, names[i]) == 0)
            return true;
    return false;
}

/* Files are left out, since some would be left behind. */
START_TEST(a_storm_of_clicks_leaves_a_sound_window)
{
    static const char *const texts[] = {"1k", "10mV", "0", "", "1e99", "none", "\u00e9"};
    Random random = random_seeded(_i);
    open_on(_i % 2 ? fin
                   : "['two-stages', 'open-drain', {'scenario': 'shark-fin', 'capture': "
                     "'synthetic-capture'}, {'text': 'a'}]");
    for (int i = 0; i < 500; i++) {
        const size_t index = (size_t)random_between(&random, 0, (double)ui.widgets.count);
        const Widget *widget = &ui.widgets.items[index];
        if (ui.typing.is_on) {
            keys_type(&ui, texts[(size_t)i % COUNT_OF(texts)]);
            keys_press(&ui, KEY_TAB);
        } else if (strncmp(widget->text, "Save", 4) == 0 || opens_chooser(index) || i % 23 == 0) {
            keys_press(&ui, KEY_ESCAPE);
            workspace.full_screen = false;
        } else {
            pointer_press(&ui, (Point){widget->box.x + 2, widget->box.y + widget->box.height / 2});
            pointer_release(&ui);
        }
        tick(0.01);
        ck_assert(workspace.current < workspace.documents.count && scene->frame.span > 0);
    }
    lay_out();
}
END_TEST

static const char *word_of_slide(int slide, const char *key)
{
    return cJSON_GetStringValue(
        cJSON_GetObjectItem(cJSON_GetArrayItem(workspace.deck, slide), key));
}

START_TEST(a_field_is_corrected_at_its_caret)
{
    static const uint32_t keys[] = {KEY_LEFT, KEY_LEFT,   KEY_BACKSPACE,
                                    KEY_HOME, KEY_DELETE, KEY_RIGHT};
    open_on(fin);
    choose("Slides", "Add this screen\u2026");
    click("Add text");
    keys_type(&ui, "xa\u03c4\u03c4b\u03a9");
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        keys_press(&ui, keys[i]);
    keys_type(&ui, " ");
    click("Caption");
    ck_assert_str_eq(word_of_slide(1, "text"), "a \u03c4b\u03a9");
    click("Text");
    keys_press(&ui, KEY_END);
    keys_type(&ui, "!");
    click("Remove");
    ck_assert_int_eq(cJSON_GetArraySize(workspace.deck), 1);
    click("Put back");
    ck_assert_str_eq(word_of_slide(1, "text"), "a \u03c4b\u03a9!");
}
END_TEST

START_TEST(a_stray_sentence_does_not_discard_changes)
{
    open_on(fin);
    enter("c 1u");
    type("quite quick");
    ck_assert(workspace.held == HELD_QUIT && !workspace.quit);
    type("qq");
    ck_assert(workspace.quit);
}
END_TEST

void ui_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, close_stage);
    tcase_add_test(tests, a_larger_capacitor_is_seen_to_shrink_the_ripple);
    tcase_add_test(tests, it_says_when_it_is_still_settling);
    tcase_add_test(tests, the_timebase_follows_a_large_change_of_frequency);
    tcase_add_test(tests, chosen_measurements_are_the_textbooks);
    tcase_add_test(tests, the_trigger_level_is_dragged);
    tcase_add_test(tests, pointing_gives_the_time_and_the_voltage);
    tcase_add_test(tests, a_capture_has_a_spectrum);
    tcase_add_test(tests, each_stage_charges_in_its_own_time);
    tcase_add_loop_test(tests, a_veiled_trace_keeps_its_contrast, 0, 2);
    tcase_add_test(tests, nothing_is_lost);
    tcase_add_test(tests, a_field_is_corrected_at_its_caret);
    tcase_add_test(tests, a_stray_sentence_does_not_discard_changes);
    tcase_add_test(tests, the_arrows_change_slides_and_work_the_menus);
    tcase_add_test(tests, messages_name_controls_and_not_options);
    tcase_add_loop_test(tests, a_storm_of_clicks_leaves_a_sound_window, 0, 8);
}
