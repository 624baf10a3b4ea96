/* The engine against closed forms and published values. */
#include "analysis/run.h"
#include "circuit/steady.h"
#include "support.h"

static Steady steady_of(Circuit circuit, double period, double duty)
{
    const Period timing = period_make(&(PeriodTiming){duty * period, (1 - duty) * period, 0}, 1);
    return steady_state(make_network(circuit), &timing);
}

static Run run_of(Circuit circuit, Pwm pwm, double duration, Range window)
{
    Error error;
    Run run;
    const Engine engine = make_engine(circuit, source_pwm(pwm), (Start){0});
    ck_assert(run_measure(engine, duration, window, NULL, &run, &error));
    return run;
}

START_TEST(the_shark_fin_of_the_notes)
{
    const Steady steady = steady_of(one_stage(10e3, 100e-9), 640e-6, 100.0 / 640);
    assert_near(steady.output.min, 0.586576471, 1e-9);
    assert_near(steady.output.max, 1.006569249, 1e-9);
    assert_near(steady.mean, 0.78125, 1e-15);
}
END_TEST

START_TEST(okawas_published_example)
{
    const Circuit circuit = one_stage(1e3, 1 / (2 * PI * 100 * 1e3));
    assert_near(range_width(steady_of(circuit, 1e-4, 0.5).output), 0.0785333573362, 1e-12);
    assert_near(steady_settling(make_network(circuit), 0.1), 3.6646779944e-3, 1e-13);
}
END_TEST

START_TEST(a_meter_loads_a_megohm)
{
    Circuit circuit = one_stage(1e6, 1e-6);
    circuit.load = 10e6;
    const Run run = run_of(circuit, (Pwm){.period = 1e-3, .duty = 0.5}, 60, (Range){59, 60});
    assert_near(measure_mean(&run.measure), 2.5 * 10 / 11, 1e-12);
}
END_TEST

START_TEST(the_pins_own_resistance_counts)
{
    Circuit circuit = one_stage(10, 10e-6);
    circuit.pins[0].r_high = circuit.pins[0].r_low = 40;
    assert_near(range_width(steady_of(circuit, 1.0 / 490, 0.5).output), 3.850, 5e-4);
}
END_TEST

START_TEST(a_step_follows_the_exponential)
{
    const Run run =
        run_of(one_stage(1e3, 1e-6), (Pwm){.period = 1e-4, .duty = 1}, 2e-3, (Range){0, 2e-3});
    assert_near(run.final, 5 * (1 - exp(-2)), 1e-13);
    assert_near(measure_mean(&run.measure), 5 * (1 - (1 - exp(-2)) / 2), 1e-13);
    assert_near(measure_rms(&run.measure), 5 * sqrt(exp(-2) + (1 - exp(-4)) / 4), 1e-13);
    ck_assert_uint_eq(run.edges, 0);
}
END_TEST

/* Two equal stages have the rates (3 ± √5) / 2RC. */
START_TEST(two_equal_stages_have_golden_modes)
{
    Circuit circuit = one_stage(1e3, 1e-6);
    circuit.stages[circuit.stage_count++] = circuit.stages[0];
    const double slow = (3 - sqrt(5)) / 2;
    const double fast = (3 + sqrt(5)) / 2;
    const Run run = run_of(circuit, (Pwm){.period = 1, .duty = 1}, 1e-3, (Range){0, 1e-3});
    assert_near(run.final, 5 * (1 - (fast * exp(-slow) - slow * exp(-fast)) / (fast - slow)),
                1e-13);
}
END_TEST

START_TEST(a_year_is_one_leap)
{
    const double year = 365 * 86400.0;
    const Circuit circuit = one_stage(10e3, 1e-6);
    Engine engine =
        make_engine(circuit, source_pwm((Pwm){.period = 16e-6, .duty = 0.25}), (Start){0});
    Measure measure = measure_begin();
    size_t budget = 30;
    ck_assert(measure_within(&engine, year, &measure, &budget));
    ck_assert_uint_eq(engine.edges, 2 * UINT64_C(62500) * 365 * 86400 - 1);
    assert_near(measure.output.max, 5 * expm1(-4e-4) / expm1(-16e-4), 1e-12);
    /* The charge that the capacitor ends with is what the mean falls short by. */
    assert_near(measure_mean(&measure), 1.25 - 0.01 * engine_output(&engine) / year, 1e-14);
}
END_TEST

START_TEST(extreme_time_constants_keep_their_digits)
{
    const Steady slow = steady_of(one_stage(1e6, 1), 1e-3, 0.5);
    assert_near(range_width(slow.output), 5 * 0.25 * 1e-9, 2e-15);
    const Steady fast = steady_of(one_stage(1, 1e-12), 1, 0.5);
    assert_near(fast.output.max, 5, 1e-15);
    assert_near(fast.output.min, 0, 1e-15);
    assert_near(fast.rms, 5 / sqrt(2), 1e-9);
}
END_TEST

static bool say_stop(void *context, const char *activity, double done)
{
    (void)activity;
    *(double *)context = done;
    return false;
}

START_TEST(long_work_can_be_stopped)
{
    Scenario *scenario =
        make_scenario("{'source': {'period': 1e-6, 'script': [{'ramp': [0, 1], 'for': 1e6}]},"
                      " 'filter': {'r': 1, 'c': 1}}");
    double done = NAN;
    Error error;
    Run run;
    ck_assert(!run_measure(scenario_engine(scenario), 1e6, (Range){0, 1e6},
                           &(Progress){say_stop, &done}, &run, &error));
    ck_assert(done > 0 && done < 1e-6);
    scenario_free(scenario);
}
END_TEST

void engine_tests(TCase *tests)
{
    tcase_add_test(tests, the_shark_fin_of_the_notes);
    tcase_add_test(tests, okawas_published_example);
    tcase_add_test(tests, a_meter_loads_a_megohm);
    tcase_add_test(tests, the_pins_own_resistance_counts);
    tcase_add_test(tests, a_step_follows_the_exponential);
    tcase_add_test(tests, two_equal_stages_have_golden_modes);
    tcase_add_test(tests, a_year_is_one_leap);
    tcase_add_test(tests, extreme_time_constants_keep_their_digits);
    tcase_add_test(tests, long_work_can_be_stopped);
}
