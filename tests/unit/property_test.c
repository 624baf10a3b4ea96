/* What must hold of any ladder, tried on seeded random ones. */
#include "circuit/measure.h"
#include "circuit/steady.h"
#include "support.h"

enum { TRIALS = 60 };

typedef struct {
    Random random;
    Circuit circuit;
    Pwm pwm;
} Trial;

/* Parts lie within `spread` either way of 1 kΩ and 1 µF. */
static Trial trial_make(int seed, double spread)
{
    Trial trial = {random_seeded(seed), .circuit = circuit_make()};
    Random *random = &trial.random;
    Circuit *circuit = &trial.circuit;
    circuit->pins[0].low = random_between(random, -3, 0);
    circuit->pins[0].high = random_between(random, 1, 12);
    circuit->pins[0].r_high = seed % 3 ? 0 : random_between(random, 0, 100);
    circuit->pins[0].r_low = circuit->pins[0].r_high;
    circuit->load = seed % 5 ? INFINITY : random_logarithmic(random, 1e3, 1e6);
    circuit->stage_count = 1 + (size_t)seed % STAGE_LIMIT;
    for (size_t i = 0; i < circuit->stage_count; i++) {
        circuit->stages[i].r = 1e3 * random_logarithmic(random, 1 / spread, spread);
        circuit->stages[i].c = 1e-6 * random_logarithmic(random, 1 / spread, spread);
    }
    trial.pwm.period = random_logarithmic(random, 2e-4, 2e-2);
    trial.pwm.duty = random_between(random, 0.02, 0.98);
    return trial;
}

static Engine engine_of(const Trial *trial, Start start)
{
    return make_engine(trial->circuit, source_pwm(trial->pwm), start);
}

static void step_until(Engine *engine, double until, Measure *measure)
{
    for (Piece piece; engine_step(engine, until, &piece);)
        measure_add_piece(measure, &piece);
}

static void assert_alike(const Measure *a, const Measure *b, double tolerance)
{
    assert_near(measure_mean(a), measure_mean(b), tolerance);
    assert_near(pow(measure_rms(a), 2), pow(measure_rms(b), 2), 10 * tolerance);
    assert_near(a->output.min, b->output.min, tolerance);
    assert_near(a->output.max, b->output.max, tolerance);
    ck_assert_double_eq(a->periods.count, b->periods.count);
}

START_TEST(the_steady_mean_is_duty_times_swing)
{
    const Trial trial = trial_make(_i, 1000);
    const Circuit *circuit = &trial.circuit;
    double series = circuit->pins[0].r_high;
    for (size_t i = 0; i < circuit->stage_count; i++)
        series += circuit->stages[i].r;
    const double pin = circuit->pins[0].low + trial.pwm.duty * circuit_swing(circuit);

    Engine engine = engine_of(&trial, (Start){.kind = START_STEADY});
    const double before = engine_output(&engine);
    Measure measure = measure_begin();
    step_until(&engine, 3 * trial.pwm.period, &measure);
    assert_near(measure_mean(&measure), pin / (1 + series / circuit->load), 1e-10);
    assert_near(engine_output(&engine), before, 1e-10);
}
END_TEST

START_TEST(splitting_a_step_changes_nothing)
{
    Trial trial = trial_make(_i, 100);
    const double end = 6.3 * trial.pwm.period;
    Engine whole = engine_of(&trial, (Start){.volts = 0.5});
    Engine split = whole;
    Measure in_one = measure_begin();
    Measure in_many = measure_begin();
    step_until(&whole, end, &in_one);
    while (split.time < end * (1 - 1e-12))
        step_until(&split, lesser(split.time + random_between(&trial.random, 0, end / 40), end),
                   &in_many);
    assert_alike(&in_one, &in_many, 1e-11);
    assert_near(engine_output(&whole), engine_output(&split), 1e-11);
    ck_assert_uint_eq(whole.edges, split.edges);
}
END_TEST

START_TEST(a_leap_equals_its_steps)
{
    Trial trial = trial_make(_i, 10);
    const double end = random_between(&trial.random, 20, 900) * trial.pwm.period;
    Engine stepped = engine_of(&trial, (Start){.volts = random_between(&trial.random, -3, 6)});
    Engine leapt = stepped;
    Measure by_steps = measure_begin();
    Measure by_leap = measure_begin();
    size_t budget = 6;
    step_until(&stepped, end, &by_steps);
    ck_assert(measure_within(&leapt, end, &by_leap, &budget));
    assert_alike(&by_steps, &by_leap, 1e-10);
    assert_near(engine_output(&stepped), engine_output(&leapt), 1e-10);
    ck_assert_uint_eq(stepped.edges, leapt.edges);
}
END_TEST

START_TEST(a_batch_equals_its_steps)
{
    Trial trial = trial_make(_i, _i % 2 ? 10 : 1e4);
    double levels[300];
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        levels[i] = clamp(random_between(&trial.random, -0.3, 1.3), 0, 1);
    Script script = {&(Step){STEP_LEVELS, .levels = {levels, COUNT_OF(levels), 0}}, .count = 1};
    script_lay_out(&script, trial.pwm.period);
    trial.pwm.script = &script;
    trial.circuit.stage_count = 1 + (size_t)_i % 2;
    const double end = random_between(&trial.random, 20, 300) * trial.pwm.period;
    Engine stepped = engine_of(&trial, (Start){.volts = random_between(&trial.random, -3, 6)});
    Engine strode = stepped;
    Measure by_steps = measure_begin();
    Measure by_strides = measure_begin();
    size_t budget = (size_t)(end / trial.pwm.period); /* too little for steps */
    step_until(&stepped, end, &by_steps);
    ck_assert(measure_within(&strode, end, &by_strides, &budget));
    assert_alike(&by_steps, &by_strides, 1e-12);
    assert_near(by_steps.periods.t1.total, by_strides.periods.t1.total, 1e-12);
    assert_near(engine_output(&stepped), engine_output(&strode), 1e-12);
    ck_assert_uint_eq(stepped.edges, strode.edges);
}
END_TEST

START_TEST(the_output_stays_between_the_rails)
{
    Trial trial = trial_make(_i, 1000);
    Engine engine = engine_of(&trial, (Start){0});
    Measure measure = measure_begin();
    for (int period = 1; period <= 200; period++) {
        engine.tracks[0].source.pwm.settings.duty =
            clamp(random_between(&trial.random, -1, 2), 0, 1);
        step_until(&engine, period * trial.pwm.period, &measure);
    }
    ck_assert_double_ge(measure.output.min, trial.circuit.pins[0].low - 1e-11);
    ck_assert_double_le(measure.output.max, trial.circuit.pins[0].high + 1e-11);
}
END_TEST

/* Kirchhoff's current law at each capacitor, with no modes in sight. */
static void slopes(const Circuit *circuit, double pin, const double *volts, double *slope)
{
    for (size_t i = 0; i < circuit->stage_count; i++) {
        const Stage *stage = &circuit->stages[i];
        const double in = i == 0 ? (pin - volts[0]) / (stage->r + circuit->pins[0].r_high)
                                 : (volts[i - 1] - volts[i]) / stage->r;
        const double out = i + 1 == circuit->stage_count ? volts[i] / circuit->load
                                                         : (volts[i] - volts[i + 1]) / stage[1].r;
        slope[i] = (in - out) / stage->c;
    }
}

static void runge_kutta(const Circuit *circuit, double pin, double step, double *volts)
{
    static const double reach[] = {0, 0.5, 0.5, 1};
    static const double weight[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    double slope[STAGE_LIMIT] = {0};
    double start[STAGE_LIMIT];
    double trial[STAGE_LIMIT];
    memcpy(start, volts, sizeof start);
    for (size_t k = 0; k < 4; k++) {
        for (size_t i = 0; i < STAGE_LIMIT; i++)
            trial[i] = start[i] + reach[k] * step * slope[i];
        slopes(circuit, pin, trial, slope);
        for (size_t i = 0; i < STAGE_LIMIT; i++)
            volts[i] += weight[k] * step * slope[i];
    }
}

START_TEST(the_engine_agrees_with_runge_kutta)
{
    enum { PERIODS = 4, STEPS = 8000 };
    const Trial trial = trial_make(_i, 2);
    const Circuit *circuit = &trial.circuit;
    double volts[STAGE_LIMIT] = {0};
    const double *out = &volts[circuit->stage_count - 1];
    Range seen = RANGE_EMPTY;
    for (int half = 0; half < 2 * PERIODS; half++) {
        const double length = trial.pwm.period * (half % 2 ? 1 - trial.pwm.duty : trial.pwm.duty);
        if (half == 2 * PERIODS - 2)
            seen = (Range){*out, *out};
        for (int i = 0; i < STEPS; i++) {
            runge_kutta(circuit, half % 2 ? circuit->pins[0].low : circuit->pins[0].high,
                        length / STEPS, volts);
            range_include(&seen, *out);
        }
    }
    Engine engine = engine_of(&trial, (Start){0});
    Measure measure = measure_begin();
    step_until(&engine, (PERIODS - 1) * trial.pwm.period, &measure);
    measure = measure_begin();
    step_until(&engine, PERIODS * trial.pwm.period, &measure);
    assert_near(engine_output(&engine), *out, 1e-9);
    assert_near(measure.output.min, seen.min, 1e-5); /* the samples may straddle a turn */
    assert_near(measure.output.max, seen.max, 1e-5);
}
END_TEST

START_TEST(settling_ends_on_the_band)
{
    Trial trial = trial_make(_i, 30);
    trial.circuit.pins[0].low = 0;
    trial.pwm.duty = 1;
    Engine engine = engine_of(&trial, (Start){0});
    size_t budget = 100;
    ck_assert(measure_within(&engine, steady_settling(engine.network, 0.01), NULL, &budget));
    assert_near(engine_output(&engine), 0.99 * circuit_mean(engine_circuit(&engine), 1), 1e-9);
}
END_TEST

void property_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_steady_mean_is_duty_times_swing, 0, TRIALS);
    tcase_add_loop_test(tests, splitting_a_step_changes_nothing, 0, TRIALS);
    tcase_add_loop_test(tests, a_leap_equals_its_steps, 0, TRIALS);
    tcase_add_loop_test(tests, a_batch_equals_its_steps, 0, TRIALS);
    tcase_add_loop_test(tests, the_output_stays_between_the_rails, 0, TRIALS);
    tcase_add_loop_test(tests, the_engine_agrees_with_runge_kutta, 0, TRIALS);
    tcase_add_loop_test(tests, settling_ends_on_the_band, 0, TRIALS);
}
