/* The scope as a state machine, with no display. */
#include "stage.h"
#include "ui/keys.h"
#include "ui/pointer.h"

#define COLUMNS (scene->frame.columns)

static const char fin[] = "{'source': {'t1': '100us', 't2': '540us'},"
                          " 'filter': {'r': '10k', 'c': '100n'}, 'start': 'steady'}";
static const char sawtooth[] =
    "{'source': {'frequency': 500, 'script': [{'ramp': [0, 1], 'for': 2}], 'loop': true},"
    " 'filter': {'r': '10k', 'c': '1u'}}";
static const char sine[] =
    "{'source': {'frequency': '31.25k', 'script': [{'sine': 440, 'for': 1}], 'loop': true},"
    " 'filter': [{'r': '1k', 'c': '100n'}, {'r': '10k', 'c': '10n'}]}";
static const char charging[] = "{'source': {'frequency': 490, 'duty': 0.5},"
                               " 'filter': {'r': '10k', 'c': '1u'}, 'duration': '50ms'}";

static const char *readout(size_t index)
{
    return scene->readouts[index].value.text;
}

static size_t first_edge_column(void)
{
    size_t column = 0;
    while (column < COLUMNS && scene->plots[0].columns[column].edges == 0)
        column++;
    return column;
}

START_TEST(the_readouts_are_the_known_values)
{
    static const char *const known[] = {"781 mV", "420 mV", "640 µs", "1.00 ms", "1.56"};
    open_on(fin);
    for (size_t i = 0; i < COUNT_OF(known); i++)
        ck_assert_str_eq(readout(i), known[i]);
    assert_near(scene->marks.band.max, 1.006569249, 1e-9);
}
END_TEST

START_TEST(a_periodic_wave_stands_still)
{
    open_on(fin);
    const uint64_t first = scene_digest(scene);
    for (int i = 0; i < 200; i++) {
        pass(0.0173 * i);
        ck_assert_uint_eq(scene_digest(scene), first);
    }
}
END_TEST

START_TEST(a_scripted_sine_stands_still)
{
    open_on(sine);
    pass(1);
    const double first = scene->plots[1].columns[COLUMNS / 2].range.max;
    for (int i = 0; i < 50; i++) {
        pass(0.0173);
        assert_near(scene->plots[1].columns[COLUMNS / 2].range.max, first, 0.01);
    }
}
END_TEST

START_TEST(duty_moves_the_mean_and_not_the_rising_edge)
{
    open_on(fin);
    const size_t edge = first_edge_column();
    keys_press(&ui, KEY_UP);
    keys_press(&ui, KEY_UP + KEY_SHIFT);
    pass(0.5);
    ck_assert_str_eq(scene->panel.sliders[0].value.text, "26.0 %");
    ck_assert_str_eq(readout(0), "1.30 V");
    ck_assert_uint_eq(first_edge_column(), edge);
}
END_TEST

START_TEST(the_past_keeps_its_duty)
{
    open_on(fin);
    type("----------");
    pass(1);
    keys_press(&ui, KEY_UP + KEY_SHIFT);
    pass(1);
    type("-+"); /* solves it all again */
    const Column *out = scene->plots[1].columns;
    assert_near(out[100].range.max, 1.006569249, 1e-9);
    assert_near(out[COLUMNS - 10].range.max, 5 * expm1(-0.16) / expm1(-0.64), 1e-9);
}
END_TEST

START_TEST(zoomed_out_every_column_holds_the_true_extremes)
{
    open_on(fin);
    type("----------");
    pass(0.1);
    ck_assert_double_eq(frame_division(&scene->frame), 0.5);
    for (size_t i = 0; i < COLUMNS; i++) {
        ck_assert_double_eq(range_width(scene->plots[0].columns[i].range), 5);
        assert_near(scene->plots[1].columns[i].range.min, 0.586576471, 1e-9);
        assert_near(scene->plots[1].columns[i].range.max, 1.006569249, 1e-9);
    }
}
END_TEST

START_TEST(a_slow_script_rolls_and_pauses)
{
    open_on(sawtooth);
    ck_assert_str_eq(scene->status.text, "rolling");
    const double was = scene->plots[1].columns[300].range.max;
    pass(0.5001); /* a division */
    assert_near(scene->plots[1].columns[200].range.max, was, 1e-12);
    type(" ");
    pass(0.5);
    ck_assert_str_eq(scene->status.text, "paused");
    assert_near(scene->plots[1].columns[200].range.max, was, 1e-12);
}
END_TEST

START_TEST(what_cannot_be_kept_up_with_slows_and_says_so)
{
    open_on(sawtooth);
    type("SSSSSSSSS------------");
    enter("f 1MHz");
    workspace.scope.notice_left = 0;
    const double before = workspace.scope.view->known.max;
    pass(0.01);
    assert_contains(scene->status.text, "slowed to keep up");
    ck_assert_double_lt(workspace.scope.view->known.max - before, 0.1);
}
END_TEST

START_TEST(a_run_with_an_end_is_shown_whole_and_can_be_played)
{
    open_on(charging);
    const Column *out = scene->plots[1].columns;
    ck_assert_double_eq(out[0].range.min, 0);
    ck_assert(!range_is_empty(out[COLUMNS - 1].range));
    type(" ");
    pass(1);
    ck_assert(!range_is_empty(out[0].range) && range_is_empty(out[COLUMNS - 1].range));
    pass(10);
    ck_assert_str_eq(scene->status.text, "whole run");
}
END_TEST

START_TEST(volts_zoom_about_the_output)
{
    open_on(fin);
    type("lvvvv");
    const Lane *lane = &scene->lanes[0];
    ck_assert_uint_eq(scene->lane_count, 1);
    ck_assert_double_eq(lane->division, 0.05);
    ck_assert(lane->shown.min < 0.79 && lane->shown.max > 0.79);
    type("a");
    ck_assert_uint_eq(scene->lane_count, 2);
}
END_TEST

START_TEST(escape_never_quits)
{
    open_on(fin);
    keys_press(&ui, KEY_F5);
    type("?");
    for (int i = 0; i < 3; i++)
        keys_press(&ui, KEY_ESCAPE);
    ck_assert(!ui.dialog && !workspace.full_screen && !workspace.quit);
}
END_TEST

START_TEST(slow_motion_and_a_paused_pan_are_undone)
{
    open_on(sawtooth);
    type("mm");
    ck_assert_double_eq(scene->frame.span, 5);
    close_stage();
    open_on(fin);
    const size_t edge = first_edge_column();
    keys_press(&ui, KEY_LEFT);
    pass(0.1);
    ck_assert_uint_ne(first_edge_column(), edge);
    type(" ");
    ck_assert_uint_eq(first_edge_column(), edge);
}
END_TEST

START_TEST(a_tune_is_measured_across_the_screen)
{
    /* 4.5 V, doubled, through time constants of 137 and 73 µs at 392 Hz: 9 × 0.947 × 0.984. */
    open_on("['song']");
    pass(0.1);
    type("a ");
    ck_assert_str_eq(scene->readouts[1].name.text, "Peak to peak");
    ck_assert_double_eq(scene->frame.span, 0.01);
    assert_near(range_width(scene->marks.band), 8.4, 0.1);
}
END_TEST

START_TEST(either_slope_of_either_channel_triggers)
{
    const double top = 1.006569249;
    const double bottom = 0.586576471;
    const double middle = (top + bottom) / 2;
    const double phases[] = {100e-6, 1e-3 * log((5 - bottom) / (5 - middle)),
                             100e-6 + 1e-3 * log(top / middle)};
    open_on(fin);
    for (size_t i = 0; i < COUNT_OF(phases); i++) {
        type("e");
        pass(0.1);
        assert_near(fmod(scene->frame.zero, 640e-6), phases[i], 1e-9);
    }
}
END_TEST

START_TEST(normal_waits_for_an_edge_and_single_stops_at_one)
{
    open_on(fin);
    enter("duty 0%");
    pass(5);
    type("t");
    pass(3);
    ck_assert_str_eq(scene->status.text, "waiting");
    type("t");
    pass(3);
    enter("duty 50%");
    for (int i = 0; i < 300; i++)
        pass(0.01);
    ck_assert_str_eq(scene->status.text, "stopped");
}
END_TEST

START_TEST(a_millivolt_of_ripple_fills_the_screen)
{
    open_on(
        "{'source': {'frequency': '1k', 'duty': '3.27V'}, 'filter': {'r': '100k', 'c': '10u'}}");
    type("z");
    const Lane *lane = &scene->lanes[scene_main_lane(scene)];
    const double ripple = 5 * 0.654 * 0.346 * 1e-3; /* V D (1 - D) T / tau */
    assert_near(lane->origin, 3.27, 1e-6);
    ck_assert(ripple < range_width(lane->shown) && ripple > 0.7 * range_width(lane->shown));
}
END_TEST

START_TEST(the_capacitor_keeps_its_charge_across_a_change)
{
    static const char *const changes[] = {"r 1k", "c 1u", "f 20k", "duty 90%"};
    open_on(fin);
    type("m");
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        pass(0.7);
        const double before = scene->beam.value;
        enter(changes[i]);
        ck_assert(scene->beam.shown);
        assert_near(scene->beam.value, before, 1e-9);
    }
}
END_TEST

START_TEST(in_slow_motion_the_schematic_follows_the_pin)
{
    open_on(fin);
    type("m0");
    pass(50e-6 / workspace.scope.view->settings.speed);
    ck_assert_str_eq(scene->panel.schematic.state.text, "charging");
    assert_near(scene->beam.value, 5 - (5 - 0.586576471) * exp(-0.05), 1e-8);
    pass(100e-6 / workspace.scope.view->settings.speed);
    ck_assert_str_eq(scene->panel.schematic.state.text, "discharging");
    ck_assert_double_ge(640e-6 / workspace.scope.view->settings.speed, 3);
}
END_TEST

START_TEST(the_theory_lies_on_the_wave_and_the_current_obeys_ohm)
{
    open_on(fin);
    type("hi");
    const Column *out = plot_named("filtered")->columns;
    Range current = RANGE_EMPTY;
    for (size_t i = 0; i < COLUMNS; i++) {
        assert_near(plot_named("theory")->columns[i].range.max, out[i].range.max, 1e-8);
        current = range_union(current, plot_named("current in R")->columns[i].range);
    }
    assert_near(current.max, (5 - 0.586576471) / 10e3, 1e-12);
    assert_near(current.min, -1.006569249 / 10e3, 1e-12);
    assert_contains(scene->lanes[1].note.text, "5.00 V − 4.41 V exp(−t/τ)");
}
END_TEST

START_TEST(a_reference_stays_as_it_was)
{
    open_on(fin);
    const double was = plot_named("filtered")->columns[400].range.max;
    type("k");
    enter("duty 80%");
    pass(1);
    assert_near(plot_named("reference")->columns[400].range.max, was, 1e-9);
    ck_assert_double_gt(plot_named("filtered")->columns[400].range.max, 3);
}
END_TEST

START_TEST(persistence_keeps_where_an_edge_has_been)
{
    open_on(fin);
    type("p");
    const size_t between =
        first_edge_column() + (size_t)(200e-6 / frame_column_time(&scene->frame));
    enter("duty 50%");
    pass(0.1);
    const Plot *ghost = &scene->plots[scene->plot_count - 2];
    ck_assert(ghost->style == PLOT_GHOST && range_width(ghost->columns[between].range) == 5);
    for (int i = 0; i < 50; i++)
        pass(0.1);
    ghost = &scene->plots[scene->plot_count - 2];
    ck_assert_double_eq(range_width(ghost->columns[between].range), 0);
}
END_TEST

static double time_under(const Layout *layout, Point at)
{
    return scene->frame.from +
           scene->frame.span * (at.x - layout->lanes[0].x) / layout->lanes[0].width;
}

START_TEST(the_wheel_zooms_about_the_pointer_and_a_drag_goes_back)
{
    open_on(sawtooth);
    pass(20);
    type(" ");
    const Layout layout = lay_out();
    const Point at = {800, 400};
    const double time = time_under(&layout, at);
    pointer_wheel(&ui, at, 1, false);
    pass(0);
    ck_assert_double_eq(scene->frame.span, 2);
    assert_near(time_under(&layout, at), time, 1e-9);
    pointer_press(&ui, at);
    pointer_move(&ui, (Point){1100, 400});
    pass(0);
    assert_near(time_under(&layout, (Point){1100, 400}), time, 1e-9);
}
END_TEST

START_TEST(sound_is_the_note_that_is_played)
{
    static float samples[48000];
    open_on(sine);
    ck_assert(!workspace_is_sounding(&workspace));
    type("u");
    ck_assert(workspace_is_sounding(&workspace));
    workspace.scope.view->kind->listen(workspace.scope.view, samples, COUNT_OF(samples));
    int rises = 0;
    for (size_t i = COUNT_OF(samples) / 2; i < COUNT_OF(samples); i++)
        rises += samples[i - 1] < 0 && samples[i] >= 0;
    ck_assert_int_eq(rises, 220);
}
END_TEST

static void drop(const char *name)
{
    workspace_drop(&workspace, name);
    pass(0);
}

START_TEST(a_dropped_file_opens_and_a_dropped_capture_is_compared)
{
    open_on(fin);
    drop("synthetic-capture.cvs");
    assert_contains(scene->alert, "synthetic-capture.cvs");
    drop("lecture-notes");
    ck_assert_str_eq(readout(0), "781 mV");
    drop("smooth");
    ck_assert_str_eq(readout(0), "2.50 V");
    ck_assert_ptr_null(scene->alert);
    drop("synthetic-capture");
    ck_assert_str_eq(readout(0), "differs");
    drop("shark-fin");
    drop("synthetic-capture");
    ck_assert_str_eq(readout(0), "agrees");
    keys_press(&ui, KEY_PAGE_UP);
    pass(0);
    ck_assert_str_eq(scene->title, "The shark fin");
    drop("led");
    drop("synthetic-capture");
    ck_assert_str_eq(scene->title, "synthetic-capture.csv");
}
END_TEST

/* Keys of every kind, the mouse, slides and sizes, all at random. */
START_TEST(a_storm_of_input_leaves_a_sound_scene)
{
    static const char letters[] = "  ++--vVlLaA0rRcCfFmsSyYztTeExxgihopkwud?b.9%";
    static const char *const values[] = {"r 1",     "r 1e12", "c 1p",   "c 1000",  "f 1e9",
                                         "f 0.001", "duty 0", "duty 1", "t_r 1ns", "t_r 1e9"};
    const char *const subjects[] = {fin, sawtooth, sine, charging};
    Random random = random_seeded(_i);
    if (_i < (int)COUNT_OF(subjects))
        open_on(subjects[_i]);
    else
        open_lecture((size_t)_i - COUNT_OF(subjects));
    for (int i = 0; i < 400; i++) {
        const double choice = random_between(&random, 0, 1);
        const Point at = {random_between(&random, -50, workspace.size.width),
                          random_between(&random, -50, workspace.size.height)};
        const uint32_t key =
            choice < 0.5
                ? (uint32_t)letters[(size_t)random_between(&random, 0, sizeof letters - 1)]
                : (uint32_t)random_between(&random, KEY_UP, KEY_F12) + (i % 3 ? 0 : KEY_SHIFT);
        for (int repeats = i % 7 ? 1 : 12;
             choice < 0.68 && repeats > 0 && (!ui.is_out_of_date || !ui_is_modal(&ui)); repeats--)
            keys_press(&ui, key);
        if (choice > 0.97)
            workspace.size = (Size){(int)random_between(&random, 320, 1000),
                                    (int)random_between(&random, 240, 800)};
        else if (choice > 0.93)
            enter_only(values[(size_t)i % COUNT_OF(values)]);
        else if (choice > 0.85)
            pointer_wheel(&ui, at, i % 2 ? 1 : -1, i % 5 == 0);
        else if (choice > 0.78)
            pointer_press(&ui, at);
        else if (choice > 0.68)
            pointer_move(&ui, at);
        tick(random_between(&random, 0, 0.1));
        if (workspace_is_sounding(&workspace))
            workspace.scope.view->kind->listen(workspace.scope.view, (float[64]){0}, 64);
        lay_out();
        ck_assert(scene->frame.span > 0 && isfinite(scene->frame.from + scene->frame.span));
        for (const Lane *lane = scene->lanes; lane < scene->lanes + scene->lane_count; lane++)
            ck_assert(range_width(lane->shown) > 0 && isfinite(range_width(lane->shown)));
    }
}
END_TEST

START_TEST(a_paused_picture_is_of_one_circuit)
{
    open_on(fin);
    type("p ");
    enter("c 1u");
    ck_assert(!workspace.scope.running);
    ck_assert_str_eq(readout(1), "42.2 mV"); /* V d (1 - d) T/τ, to three figures */
    ck_assert_str_eq(readout(3), "10.0 ms");
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++)
        for (size_t i = 0; plot->ink == INK_OUT && i < COLUMNS; i++)
            ck_assert(plot->columns[i].range.min > 0.76 && plot->columns[i].range.max < 0.803);
}
END_TEST

START_TEST(the_past_keeps_its_time_constant)
{
    open_on(fin);
    enter("c 1u");
    pass(0.01);
    type(" ");
    ck_assert_str_eq(readout(3), "10.0 ms");
    for (int i = 0; i < 7; i++)
        keys_press(&ui, KEY_LEFT + KEY_SHIFT);
    pass(0);
    ck_assert_str_eq(readout(3), "1.00 ms");
    ck_assert_str_eq(readout(1), "420 mV");
}
END_TEST

START_TEST(a_verdict_is_on_the_parts_as_they_are_turned)
{
    open_on("[{'scenario': 'shark-fin', 'capture': 'synthetic-capture'}]");
    ck_assert_str_eq(readout(0), "agrees");
    enter("c 1u");
    ck_assert_str_eq(readout(0), "differs");
    ck_assert_ptr_nonnull(strstr(scene->caption, "10 times"));
    enter("r 1k");
    ck_assert_str_eq(readout(0), "agrees");
}
END_TEST

START_TEST(a_slow_loop_has_the_spectrum_of_its_cycle)
{
    open_on(sawtooth);
    type("o");
    pass(0.7);
    const Lane *lane = &scene->lanes[scene->lane_count - 1];
    const Frame frame = axis_frame(&lane->axis, COLUMNS);
    const Column *pin = scene->plots[scene->plot_count - 3].columns;
    for (int n = 1; n <= 10; n++) {
        const size_t column = (size_t)((log10(0.5 * n) - frame.from) / frame_column_time(&frame));
        assert_near(pow(10, pin[column].range.max / 20), 5 / (PI * n), 2e-3);
    }
}
END_TEST

void scope_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, close_stage);
    tcase_add_test(tests, the_readouts_are_the_known_values);
    tcase_add_test(tests, a_periodic_wave_stands_still);
    tcase_add_test(tests, a_scripted_sine_stands_still);
    tcase_add_test(tests, duty_moves_the_mean_and_not_the_rising_edge);
    tcase_add_test(tests, the_past_keeps_its_duty);
    tcase_add_test(tests, zoomed_out_every_column_holds_the_true_extremes);
    tcase_add_test(tests, a_slow_script_rolls_and_pauses);
    tcase_add_test(tests, a_run_with_an_end_is_shown_whole_and_can_be_played);
    tcase_add_test(tests, what_cannot_be_kept_up_with_slows_and_says_so);
    tcase_add_test(tests, volts_zoom_about_the_output);
    tcase_add_test(tests, escape_never_quits);
    tcase_add_test(tests, slow_motion_and_a_paused_pan_are_undone);
    tcase_add_test(tests, a_tune_is_measured_across_the_screen);
    tcase_add_test(tests, either_slope_of_either_channel_triggers);
    tcase_add_test(tests, normal_waits_for_an_edge_and_single_stops_at_one);
    tcase_add_test(tests, a_millivolt_of_ripple_fills_the_screen);
    tcase_add_test(tests, the_capacitor_keeps_its_charge_across_a_change);
    tcase_add_test(tests, in_slow_motion_the_schematic_follows_the_pin);
    tcase_add_test(tests, the_theory_lies_on_the_wave_and_the_current_obeys_ohm);
    tcase_add_test(tests, a_reference_stays_as_it_was);
    tcase_add_test(tests, persistence_keeps_where_an_edge_has_been);
    tcase_add_test(tests, the_wheel_zooms_about_the_pointer_and_a_drag_goes_back);
    tcase_add_test(tests, sound_is_the_note_that_is_played);
    tcase_add_test(tests, a_dropped_file_opens_and_a_dropped_capture_is_compared);
    tcase_add_test(tests, a_paused_picture_is_of_one_circuit);
    tcase_add_test(tests, the_past_keeps_its_time_constant);
    tcase_add_test(tests, a_verdict_is_on_the_parts_as_they_are_turned);
    tcase_add_test(tests, a_slow_loop_has_the_spectrum_of_its_cycle);
    tcase_add_loop_test(tests, a_storm_of_input_leaves_a_sound_scene, 0, 4 + LECTURE_SLIDES);
}
