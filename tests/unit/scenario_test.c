#include "scenario/override.h"
#include "scenario/read.h"
#include "support.h"

#define FILTER "'filter': {'r': '10k', 'c': '100n'}"
#define SOURCE "'source': {'period': '1ms', 'duty': 0.5}"
#define WITH_SOURCE(keys) "{" FILTER ", 'source': {" keys "}}"
#define WITH_STEP(step) WITH_SOURCE("'period': 1, 'script': [" step "]")

static const struct {
    const char *json, *place, *message;
} faulty[] = {
    {"{" SOURCE ",\n 'fliter': 1}", "test.json:2", "did you mean \"filter\""},
    {"{" SOURCE ", " FILTER ",\n\n" FILTER "}", "test.json:3", "duplicate key"},
    {WITH_SOURCE("'period': 1, 'duty': 25"), "source.duty", "\"25%\""},
    {WITH_SOURCE("'period': 1, 'duty': '6V'"), "source.duty", "5 V"},
    {WITH_SOURCE("'period': 1, 'frequency': 1, 'duty': 0"), "source.frequency", "keep one"},
    {WITH_SOURCE("'t1': 1, 't2': 1, 'duty': 0"), "source.t1", "keep one"},
    {WITH_SOURCE("'period': 0, 'duty': 0"), "source.period", ""},
    {WITH_SOURCE("'period': '10k\u03a9', 'duty': 0"), "source.period", "is a resistance"},
    {WITH_SOURCE("'period': 1, 'duty': 0, 'bins': 2.5"), "source.bins", "whole"},
    {WITH_SOURCE("'period': 1, 'duty': 0, 'high': -1"), "source.high", "above"},
    {WITH_SOURCE("'period': 1, 'duty': 0, 'file': 'a.vcd'"), "source.file", "\"trace\""},
    {WITH_STEP("{'hold': 1}"), "source.script.0", "for"},
    {WITH_STEP("{'ramp': [0], 'for': 1}"), "source.script.0.ramp", ""},
    {WITH_STEP("{'sine': 1, 'for': 1, 'mean': 0.9}"), "source.script.0", ""},
    {WITH_STEP("{'hodl': 1, 'for': 1}"), "source.script.0", "\"hold\""},
    {"{" SOURCE ", 'filter': [{'r': 1, 'c': 1}, {'r': -1, 'c': 1}]}", "filter.1.r", ""},
    {"{" SOURCE ", " FILTER ", 'start': 'stedy'}", "start", "\"steady\""},
    {"{\n'load': 1e\u22122}", "test.json:2:9", "double quotes"},
    {"{\n'title': 'a\\ud83d b'}", "test.json:2:12", "half of a pair"},
    {"{'version': 2\u00a0, 'title': '\\ud83e\\udd88'}", "version", "version 2"},
    {"{'version': 2, 'new': 1}", "version", "version 2"},
    {"{\n  'title': 'a'\n  'caption': 'b'}", "test.json:2:15", "comma"},
    {"{'title': 'a", "test.json:1:", ""},
    {"{'duration': 10ms}", "test.json:1:", "quot"},
};

START_TEST(faults_name_their_place_and_cause)
{
    Error error;
    ck_assert_ptr_null(try_scenario(faulty[_i].json, &error));
    assert_contains(error.message, faulty[_i].place);
    assert_contains(error.message, faulty[_i].message);
}
END_TEST

START_TEST(comments_and_trailing_commas_are_allowed)
{
    Scenario *scenario =
        make_scenario("// lab 2\n{'title': 'a // b /* c */,}', /* 'load': 1, */\n" SOURCE
                      ", 'filter': [{'r': 1, 'c': 2,},],}");
    ck_assert_str_eq(scenario->title, "a // b /* c */,}");
    ck_assert_double_eq(scenario->circuit.stages[0].c, 2);
    ck_assert(isinf(scenario->circuit.load));
    scenario_free(scenario);
}
END_TEST

START_TEST(a_voltage_starts_every_capacitor)
{
    Scenario *scenario = make_scenario(
        "{" SOURCE ", 'filter': [{'r': 1, 'c': 2}, {'r': 30, 'c': 4}], 'start': '1.5V'}");
    const Engine engine = scenario_engine(scenario);
    assert_near(instant_probe(&engine.now, scenario->circuit.stage_outputs[0]), 1.5, 1e-14);
    assert_near(engine_output(&engine), 1.5, 1e-14);
    scenario_free(scenario);
}
END_TEST

static const struct {
    const char *key, *value;
    double period, duty, first_r, second_r;
} overrides[] = {
    {"source.duty", "50%", 4e-3, 0.5, 1, 2},
    {"source.frequency", "1k", 1e-3, 0.25, 1, 2},
    {"source.t1", "3ms", 6e-3, 0.5, 1, 2},
    {"filter.1.r", "4k7", 4e-3, 0.25, 1, 4700},
    {"filter.r", "9", 4e-3, 0.25, 9, 9},
    {"filter", "[{\"r\": 5, \"c\": 1}, {\"r\": 6, \"c\": 1}]", 4e-3, 0.25, 5, 6},
};

START_TEST(an_override_changes_only_its_key)
{
    Error error;
    cJSON *json = try_json("{'source': {'t1': '1ms', 't2': '3ms'},"
                           " 'filter': [{'r': 1, 'c': 1}, {'r': 2, 'c': 1}]}",
                           &error);
    ck_assert(scenario_override(json, overrides[_i].key, overrides[_i].value, &error));
    Scenario *scenario = scenario_from_json(json, &(Origin){.path = "test.json"}, &error);
    ck_assert_msg(scenario, "%s", error.message);
    assert_near(scenario->pwm.period, overrides[_i].period, 1e-18);
    assert_near(scenario->pwm.duty, overrides[_i].duty, 1e-15);
    ck_assert_double_eq(scenario->circuit.stages[0].r, overrides[_i].first_r);
    ck_assert_double_eq(scenario->circuit.stages[1].r, overrides[_i].second_r);
    scenario_free(scenario);
    cJSON_Delete(json);
}
END_TEST

void scenario_tests(TCase *tests)
{
    add_table_test(tests, faults_name_their_place_and_cause, faulty);
    tcase_add_test(tests, comments_and_trailing_commas_are_allowed);
    tcase_add_test(tests, a_voltage_starts_every_capacitor);
    add_table_test(tests, an_override_changes_only_its_key, overrides);
}
