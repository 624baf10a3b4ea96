/* The duty that each period of a script gets. */
#include <stdlib.h>

#include "circuit/measure.h"
#include "support.h"

enum { PERIODS = 8 };

static Scenario *scenario_with(const char *source)
{
    char *json = text_format("{'source': {'period': 0.1, %s}, 'filter': {'r': 1, 'c': 1}}", source);
    Scenario *scenario = make_scenario(json);
    free(json);
    return scenario;
}

/* The period is 0.1 s, whose multiples fall a hair to either side of the steps' boundaries. */
static const struct {
    const char *source;
    double duties[PERIODS];
} scripts[] = {
    {"'script': [{'hold': 0.2, 'for': 0.3}, {'hold': '4V', 'for': 0.3}, {'hold': '1/2', 'for': 1}]",
     {0.2, 0.2, 0.2, 0.8, 0.8, 0.8, 0.5, 0.5}},
    {"'script': [{'ramp': [0, 1], 'for': 0.4}]", {0, 0.25, 0.5, 0.75, 1, 1, 1, 1}},
    {"'script': [{'ramp': [0, 0.9], 'for': 0.3}], 'loop': true",
     {0, 0.3, 0.6, 0, 0.3, 0.6, 0, 0.3}},
    {"'script': [{'sine': 2.5, 'for': 1}]", {0.5, 1, 0.5, 0, 0.5, 1, 0.5, 0}},
    {"'script': [{'sine': 2.5, 'for': 1, 'mean': '2V', 'amplitude': '1V'}]",
     {0.4, 0.6, 0.4, 0.2, 0.4, 0.6, 0.4, 0.2}},
    {"'script': [{'levels': [0.1, '20%', 0.3]}]", {0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3}},
    {"'script': [{'repeat': 3, 'steps': [{'levels': [1]}, {'hold': 0, 'for': 0.1}]}, {'levels': "
     "[0.7]}]",
     {1, 0, 1, 0, 1, 0, 0.7, 0.7}},
    {"'script': [{'ramp': [0, 0.8], 'for': 0.8}], 'bins': 4",
     {0, 0, 0.25, 0.25, 0.5, 0.5, 0.5, 0.75}},
    {"'script': [{'hold': 0.1, 'for': 0.15}, {'hold': 0.9, 'for': 1}]",
     {0.1, 0.1, 0.9, 0.9, 0.9, 0.9, 0.9, 0.9}},
    {"'duty': '2V', 'low': 1, 'high': 3", {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5}},
};

START_TEST(each_period_takes_the_level_at_its_start)
{
    Scenario *scenario = scenario_with(scripts[_i].source);
    Engine engine = scenario_engine(scenario);
    for (size_t period = 0; period < PERIODS; period++) {
        Measure measure = measure_begin();
        size_t budget = 10;
        ck_assert(measure_within(&engine, 0.1 * (double)(period + 1), &measure, &budget));
        assert_near(measure.time_high.total / 0.1, scripts[_i].duties[period], 1e-12);
    }
    scenario_free(scenario);
}
END_TEST

START_TEST(a_loop_keeps_time_over_a_million_laps)
{
    Scenario *scenario =
        scenario_with("'script': [{'hold': 1, 'for': 0.3}, {'hold': 0, 'for': 0.4}], 'loop': true");
    Engine engine = scenario_engine(scenario);
    Measure measure = measure_begin();
    size_t budget = SIZE_MAX;
    ck_assert(measure_within(&engine, 0.7e6, &measure, &budget));
    assert_near(measure.time_high.total, 0.3e6, 1e-6);
    ck_assert_uint_eq(engine.edges, 1999999);
    scenario_free(scenario);
}
END_TEST

void script_tests(TCase *tests)
{
    add_table_test(tests, each_period_takes_the_level_at_its_start, scripts);
    tcase_add_test(tests, a_loop_keeps_time_over_a_million_laps);
}
