/* The stages of a comparison, on waves made here from the textbook formula. */
#include "compare/comparison.h"
#include "compare/recover.h"
#include "compare/regression.h"
#include "compare/solve.h"
#include "support.h"

enum { COUNT = 2000, PERIOD = 400, HIGH = 100 }; /* in samples */
#define STEP 1e-5
#define TAU 6e-4

static double input[COUNT], output[COUNT];
static const Wave input_wave = {COUNT, input, .step = STEP},
                  output_wave = {COUNT, output, .step = STEP};
static Series series;
static Error error;

/* PWM from rest, with each edge halfway between two samples, and uniform noise of that RMS. */
static void make_waves(double noise)
{
    Random random = random_seeded(1);
    double volts = 0;
    for (size_t i = 0; i < COUNT; i++) {
        input[i] = i > 0 && (i - 1) % PERIOD < HIGH ? 5 : 0;
        for (size_t half = 0; i > 0 && half < 2; half++)
            volts += (input[i - 1 + half] - volts) * (1 - exp(-STEP / 2 / TAU));
        output[i] = volts + noise * sqrt(3) * random_between(&random, -1, 1);
    }
}

START_TEST(noise_is_measured_apart_from_the_signal)
{
    make_waves(0.02);
    assert_near(series_noise(&output_wave), 0.02, 0.002);
}

START_TEST(spikes_and_blanks_are_left_out)
{
    make_waves(0.01);
    output[700] += 3;
    output[900] = NAN;
    ck_assert(series_make(&output_wave, NULL, &series, &error));
    ck_assert_int_eq(series.use[700], SAMPLE_FALSE);
    ck_assert_int_eq(series.use[900], SAMPLE_BLANK);
    ck_assert_uint_eq(series_count(&series, SAMPLE_USED), COUNT - 2);
}

START_TEST(regression_finds_a_straight_line)
{
    static double line[COUNT];
    make_waves(0.01);
    ck_assert(series_make(&output_wave, NULL, &series, &error));
    for (size_t i = 0; i < COUNT; i++)
        line[i] = 2 - 3 * output[i];
    Regression regression = {{output, line}, .count = 1};
    regression_solve(&regression, &series);
    assert_near(regression.weights[0], -3, 1e-12);
    assert_near(regression.constant, 2, 1e-12);
}

START_TEST(edges_are_recovered_from_the_output)
{
    Drive drive = {0};
    make_waves(0.01);
    ck_assert(series_make(&output_wave, NULL, &series, &error));
    const EdgeTimes edges = recover_edges(&series, 1);
    ck_assert(recover_timing(&edges, &drive));
    assert_near(drive.period, PERIOD * STEP, 2 * STEP);
    assert_near(drive.t1, HIGH * STEP, 3 * STEP);
    free(edges.times.items);
}

START_TEST(the_solver_needs_no_first_guess)
{
    make_waves(0);
    ck_assert(series_make(&output_wave, &input_wave, &series, &error));
    FitBuffers buffers = fit_buffers_make(COUNT, 1);
    Model model = {.drive = {DRIVE_MEASURED, {0, 5}, .jump = 4}, .filter = FILTER_ONE_STAGE};
    solve_scan(&model, &series, &buffers);
    solve_refine(&model, &series, &buffers);
    assert_near(model_tau(&model) / TAU, 1, 1e-6);
    assert_near(model.gain, 1, 1e-6);
    fit_buffers_free(&buffers);
}

static const struct {
    double sign;
    const char *c;
    Verdict verdict;
    const char *finding;
} verdicts[] = {
    {1, "60n", VERDICT_AGREES, "C is"},
    {1, "6n", VERDICT_DIFFERS, "a decade"},
    {-1, "60n", VERDICT_NOT_RC, "upside down"},
};

START_TEST(a_verdict_comes_with_its_reason)
{
    make_waves(0.01);
    for (size_t i = 0; i < COUNT; i++)
        output[i] *= verdicts[_i].sign;
    Scenario *scenario = make_scenario(
        label_format("{'source': {'t1': '1ms', 't2': '3ms'}, 'filter': {'r': '10k', 'c': '%s'}}",
                     verdicts[_i].c)
            .text);
    const Channel in = {"in", .wave = input_wave, .unit = "V"};
    const Channel out = {"out", .wave = output_wave, .unit = "V"};
    const CompareRequest request = {
        pairing_make(&in, &out), {-INFINITY, INFINITY}, scenario, true, .tolerance = 0.1};
    Comparison comparison;
    Warnings warnings = {0};
    ck_assert(comparison_make(&request, &comparison, &warnings, &error));
    ck_assert_int_eq(comparison.verdict, verdicts[_i].verdict);
    assert_contains(comparison.findings.items[0], verdicts[_i].finding);
    comparison_free(&comparison);
    names_free(&warnings);
    scenario_free(scenario);
}

void compare_tests(TCase *tests)
{
    tcase_add_test(tests, noise_is_measured_apart_from_the_signal);
    tcase_add_test(tests, spikes_and_blanks_are_left_out);
    tcase_add_test(tests, regression_finds_a_straight_line);
    tcase_add_test(tests, edges_are_recovered_from_the_output);
    tcase_add_test(tests, the_solver_needs_no_first_guess);
    add_table_test(tests, a_verdict_comes_with_its_reason, verdicts);
}
