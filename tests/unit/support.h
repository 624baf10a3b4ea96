/* What the suites share. */
#pragma once

#include <check.h>

#include "scenario/scenario.h"
#include "json/json.h"

#define assert_near(got, want, tolerance) ck_assert_double_eq_tol(got, want, tolerance)

#define assert_contains(text, part) \
    ck_assert_msg(strstr(text, part), "\"%s\" should contain \"%s\"", text, part)

/* Adds a test that runs once for each row of a table, as `_i`. */
#define add_table_test(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

/* Seeded, so that a failure comes back. */
typedef struct {
    uint64_t state;
} Random;

Random random_seeded(int seed);
double random_between(Random *random, double low, double high);
double random_logarithmic(Random *random, double low, double high);

/* For legibility, ' in `json` stands for ". The first returns NULL on failure. */
cJSON *try_json(const char *quoted, Error *error);
Scenario *try_scenario(const char *quoted, Error *error);
Scenario *make_scenario(const char *quoted);

/* An RC stage on a pin of 0 to 5 V. */
Circuit one_stage(double r, double c);

/* The network lasts as long as the test. */
Network *make_network(Circuit circuit);
Engine make_engine(Circuit circuit, Source source, Start start);

bool try_capture(const char *text, Capture *capture, Error *error);
Capture make_capture(const char *text);

void number_tests(TCase *tests);
void engine_tests(TCase *tests);
void property_tests(TCase *tests);
void script_tests(TCase *tests);
void scenario_tests(TCase *tests);
void vcd_tests(TCase *tests);

void table_tests(TCase *tests);
void compare_tests(TCase *tests);
void timer_tests(TCase *tests);
void scope_tests(TCase *tests);
void ui_tests(TCase *tests);
void projector_tests(TCase *tests);
