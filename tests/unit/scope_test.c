/* The scope as a state machine, with no display. */
#include "scope/scope.h"

#include "scope/keys.h"
#include "scope/simulation.h"
#include "support.h"

enum { COLUMNS = 1000 };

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

static Scenario *scenario;
static Scope scope;

static void pass(double seconds)
{
    scope_tick(&scope, seconds, COLUMNS);
    while (!scope.complete)
        scope_tick(&scope, 0, COLUMNS);
}

static void open_on(const char *json)
{
    scenario = make_scenario(json);
    scope = scope_open(simulation_open(scenario), true);
    pass(0);
}

static void close_scope(void)
{
    scope_close(&scope);
    scenario_free(scenario);
}

static void type(const char *keys)
{
    for (; *keys; keys++) {
        keys_press(&scope, (uint32_t)*keys);
        pass(0);
    }
}

static const char *readout(size_t index)
{
    return scope.scene.readouts[index].value.text;
}

static size_t first_edge_column(void)
{
    size_t column = 0;
    while (column < COLUMNS && scope.scene.plots[0].columns[column].edges == 0)
        column++;
    return column;
}

START_TEST(the_readouts_are_the_known_values)
{
    static const char *const known[] = {"781 mV", "420 mV", "640 µs", "15.6 %", "1.00 ms"};
    open_on(fin);
    for (size_t i = 0; i < COUNT_OF(known); i++)
        ck_assert_str_eq(readout(i), known[i]);
    assert_near(scope.scene.marks.band.max, 1.006569249, 1e-9);
}
END_TEST

START_TEST(a_periodic_wave_stands_still)
{
    open_on(fin);
    const uint64_t first = scene_digest(&scope.scene);
    for (int i = 0; i < 200; i++) {
        pass(0.0173 * i);
        ck_assert_uint_eq(scene_digest(&scope.scene), first);
    }
}
END_TEST

START_TEST(a_scripted_sine_stands_still)
{
    open_on(sine);
    pass(1);
    const double first = scope.scene.plots[1].columns[COLUMNS / 2].range.max;
    for (int i = 0; i < 50; i++) {
        pass(0.0173);
        assert_near(scope.scene.plots[1].columns[COLUMNS / 2].range.max, first, 0.01);
    }
}
END_TEST

START_TEST(duty_moves_the_mean_and_not_the_rising_edge)
{
    open_on(fin);
    const size_t edge = first_edge_column();
    keys_press(&scope, KEY_UP);
    keys_press(&scope, KEY_UP + KEY_SHIFT);
    pass(0.5);
    ck_assert_str_eq(readout(3), "26.0 %");
    ck_assert_str_eq(readout(0), "1.30 V");
    ck_assert_uint_eq(first_edge_column(), edge);
}
END_TEST

START_TEST(the_past_keeps_its_duty)
{
    open_on(fin);
    type("----------");
    pass(1);
    keys_press(&scope, KEY_UP + KEY_SHIFT);
    pass(1);
    type("-+"); /* solves it all again */
    const Column *out = scope.scene.plots[1].columns;
    assert_near(out[100].range.max, 1.006569249, 1e-9);
    assert_near(out[COLUMNS - 10].range.max, 5 * expm1(-0.16) / expm1(-0.64), 1e-9);
}
END_TEST

START_TEST(zoomed_out_every_column_holds_the_true_extremes)
{
    open_on(fin);
    type("----------");
    pass(0.1);
    ck_assert_double_eq(frame_division(&scope.frame), 0.5);
    for (size_t i = 0; i < COLUMNS; i++) {
        ck_assert_double_eq(range_width(scope.scene.plots[0].columns[i].range), 5);
        assert_near(scope.scene.plots[1].columns[i].range.min, 0.586576471, 1e-9);
        assert_near(scope.scene.plots[1].columns[i].range.max, 1.006569249, 1e-9);
    }
}
END_TEST

START_TEST(a_slow_script_rolls_and_pauses)
{
    open_on(sawtooth);
    ck_assert_str_eq(scope.scene.status.text, "rolling");
    const double was = scope.scene.plots[1].columns[300].range.max;
    pass(0.5001); /* a division */
    assert_near(scope.scene.plots[1].columns[200].range.max, was, 1e-12);
    type(" ");
    pass(0.5);
    ck_assert_str_eq(scope.scene.status.text, "paused");
    assert_near(scope.scene.plots[1].columns[200].range.max, was, 1e-12);
}
END_TEST

START_TEST(a_run_with_an_end_is_shown_whole_and_can_be_played)
{
    open_on(charging);
    const Column *out = scope.scene.plots[1].columns;
    ck_assert_double_eq(out[0].range.min, 0);
    ck_assert(!range_is_empty(out[COLUMNS - 1].range));
    type(" ");
    pass(1);
    ck_assert(!range_is_empty(out[0].range) && range_is_empty(out[COLUMNS - 1].range));
    pass(10);
    ck_assert_str_eq(scope.scene.status.text, "whole run");
}
END_TEST

START_TEST(volts_zoom_about_the_output)
{
    open_on(fin);
    type("lvvvv");
    const Lane *lane = &scope.scene.lanes[0];
    ck_assert_uint_eq(scope.scene.lane_count, 1);
    ck_assert_double_eq(lane->division, 0.05);
    ck_assert(lane->shown.min < 0.79 && lane->shown.max > 0.79);
    type("a");
    ck_assert_uint_eq(scope.scene.lane_count, 2);
}
END_TEST

START_TEST(escape_never_quits)
{
    open_on(fin);
    type("f?");
    for (int i = 0; i < 3; i++)
        keys_press(&scope, KEY_ESCAPE);
    ck_assert(!scope.help && !scope.full_screen && !scope.quit);
}
END_TEST

static const char *const subjects[] = {fin, sawtooth, sine, charging};

START_TEST(random_keys_leave_a_sound_scene)
{
    static const uint32_t keys[] = {' ',      '+',      '+', '-', '-', 'v',    'V',
                                    'l',      'a',      '0', 'r', 'C', KEY_UP, KEY_DOWN + KEY_SHIFT,
                                    KEY_LEFT, KEY_RIGHT};
    const size_t key_count = COUNT_OF(keys);
    Random random = random_seeded(_i);
    open_on(subjects[_i]);
    for (int i = 0; i < 300; i++) {
        const uint32_t key = keys[(size_t)random_between(&random, 0, (double)key_count)];
        for (int repeats = i % 7 ? 1 : 12; repeats > 0; repeats--)
            keys_press(&scope, key);
        scope_tick(&scope, random_between(&random, 0, 0.1), 100 + (size_t)i % 2);
        const Range shown = scope.scene.lanes[scope.scene.lane_count - 1].shown;
        ck_assert(scope.frame.from >= 0 && scope.frame.span > 0 && isfinite(scope.frame.span));
        ck_assert(range_width(shown) > 0 && isfinite(range_width(shown)));
    }
}
END_TEST

void scope_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, close_scope);
    tcase_add_test(tests, the_readouts_are_the_known_values);
    tcase_add_test(tests, a_periodic_wave_stands_still);
    tcase_add_test(tests, a_scripted_sine_stands_still);
    tcase_add_test(tests, duty_moves_the_mean_and_not_the_rising_edge);
    tcase_add_test(tests, the_past_keeps_its_duty);
    tcase_add_test(tests, zoomed_out_every_column_holds_the_true_extremes);
    tcase_add_test(tests, a_slow_script_rolls_and_pauses);
    tcase_add_test(tests, a_run_with_an_end_is_shown_whole_and_can_be_played);
    tcase_add_test(tests, volts_zoom_about_the_output);
    tcase_add_test(tests, escape_never_quits);
    add_table_test(tests, random_keys_leave_a_sound_scene, subjects);
}
