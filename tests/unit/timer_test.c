/* The timers alone, with no processor. Expected values are the datasheet's formulas. */
#include "avr/chip/timer.h"
#include "support.h"

typedef enum { COM_TOGGLE = 1, COM_CLEAR, COM_SET } Com;

static void write_word(Timer *timer, TimerRegister low, unsigned value)
{
    if (timer->spec->max > 0xff)
        timer_write(timer, low + 1, (uint8_t)(value >> 8));
    timer_write(timer, low, (uint8_t)value);
}

static unsigned read_count(Timer *timer)
{
    const unsigned low = timer_read(timer, TIMER_COUNT_LOW);
    return low | (unsigned)timer_read(timer, TIMER_COUNT_HIGH) << 8;
}

typedef struct {
    size_t timer;
    unsigned mode, clock, com_a, com_b, a, b, capture;
} Setup;

static Timer start(Setup setup)
{
    Timer timer = {.spec = &timer_specs[setup.timer]};
    write_word(&timer, TIMER_COMPARE_A_LOW, setup.a);
    write_word(&timer, TIMER_COMPARE_B_LOW, setup.b);
    timer_write(&timer, TIMER_CONTROL_A,
                (uint8_t)(setup.com_a << 6 | setup.com_b << 4 | (setup.mode & 3)));
    timer_write(&timer, TIMER_CONTROL_B, (uint8_t)((setup.mode & 12) << 1 | setup.clock));
    if (setup.capture)
        write_word(&timer, TIMER_CAPTURE_LOW, setup.capture);
    return timer;
}

static void run_to(Timer *timer, uint64_t cycle)
{
    while (timer_step(timer, cycle))
        continue;
}

/* The cycle at which the output next takes that level; NEVER if it does not soon. */
static uint64_t next_edge(Timer *timer, size_t channel, bool to)
{
    for (int events = 0; events < 50; events++) {
        const bool before = timer->output[channel];
        if (timer_step(timer, NEVER - 1) && before != to && timer->output[channel] == to)
            return timer->cycle;
    }
    return NEVER;
}

static void assert_pulse(Timer *timer, size_t channel, uint64_t high, uint64_t period)
{
    const uint64_t rise = next_edge(timer, channel, true);
    Timer ahead = *timer;
    ck_assert_uint_eq(next_edge(&ahead, channel, false) - rise, high);
    ck_assert_uint_eq(next_edge(&ahead, channel, true) - rise, period);
}

/* Every PWM mode, with OCRA = 200, OCRB = 50 and ICR = 300. */
static const struct {
    size_t timer;
    unsigned mode, top;
    bool fast, toggles;
} pwm_modes[] = {
    {0, 1, 255, false, false}, {0, 3, 255, true, false},   {0, 5, 200, false, true},
    {0, 7, 200, true, true},   {2, 1, 255, false, false},  {2, 3, 255, true, false},
    {2, 5, 200, false, true},  {2, 7, 200, true, true},    {1, 1, 255, false, false},
    {1, 2, 511, false, false}, {1, 3, 1023, false, false}, {1, 5, 255, true, false},
    {1, 6, 511, true, false},  {1, 7, 1023, true, false},  {1, 8, 300, false, false},
    {1, 9, 200, false, true},  {1, 10, 300, false, false}, {1, 11, 200, false, true},
    {1, 14, 300, true, true},  {1, 15, 200, true, true},
};

START_TEST(each_pwm_mode_at_each_prescale)
{
    static const unsigned shared[] = {1, 8, 64, 256, 1024, 0};
    static const unsigned own[] = {1, 8, 32, 64, 128, 256, 1024, 0};
    const bool fast = pwm_modes[_i].fast;
    const unsigned top = pwm_modes[_i].top;
    const unsigned *prescales = pwm_modes[_i].timer == 2 ? own : shared;
    for (unsigned clock = 1; prescales[clock - 1]; clock++) {
        const uint64_t tick = prescales[clock - 1];
        const uint64_t period = tick * (fast ? top + 1 : 2 * top);
        const uint64_t high = tick * (fast ? 51 : 100);
        for (Com com = COM_CLEAR; com <= COM_SET; com++) {
            Timer timer = start((Setup){pwm_modes[_i].timer, pwm_modes[_i].mode, clock, COM_TOGGLE,
                                        com, 200, 50, top == 300 ? 300 : 0});
            run_to(&timer, period);
            assert_pulse(&timer, 1, com == COM_CLEAR ? high : period - high, period);
            ck_assert(timer_drives_pin(&timer, 0) == pwm_modes[_i].toggles);
            if (pwm_modes[_i].toggles)
                assert_pulse(&timer, 0, period, 2 * period);
        }
    }
}
END_TEST

START_TEST(the_extremes_of_each_pwm_mode)
{
    const unsigned top = pwm_modes[_i].top;
    for (int at_top = 0; at_top < 2; at_top++) {
        Timer timer = start((Setup){pwm_modes[_i].timer, pwm_modes[_i].mode, 1, 0, COM_CLEAR, 200,
                                    at_top ? top : 0, top == 300 ? 300 : 0});
        run_to(&timer, 5000);
        if (pwm_modes[_i].fast && !at_top) {
            assert_pulse(&timer, 1, 1, top + 1);
        } else {
            ck_assert(timer.output[1] == at_top);
            ck_assert_uint_eq(next_edge(&timer, 1, !at_top), NEVER);
        }
    }
}
END_TEST

static const struct {
    Setup setup;
    uint64_t half;
} toggling[] = {
    {{0, 0, 1, 0, COM_TOGGLE, 99, 9, 0}, 256},    {{1, 0, 1, 0, COM_TOGGLE, 99, 9, 0}, 65536},
    {{2, 2, 3, 0, COM_TOGGLE, 124, 9, 0}, 4000},  {{1, 4, 2, 0, COM_TOGGLE, 999, 9, 0}, 8000},
    {{1, 12, 1, 0, COM_TOGGLE, 99, 9, 499}, 500}, {{0, 2, 1, 0, COM_TOGGLE, 0, 0, 0}, 1},
};

START_TEST(normal_and_ctc_modes_toggle)
{
    Timer timer = start(toggling[_i].setup);
    assert_pulse(&timer, 1, toggling[_i].half, 2 * toggling[_i].half);
}
END_TEST

START_TEST(a_new_compare_value_waits_for_the_next_period)
{
    const uint64_t microsecond = 16;
    Timer timer = start((Setup){0, 3, 3, COM_CLEAR, .a = 199});
    const uint64_t rise = next_edge(&timer, 0, true);
    run_to(&timer, rise + UINT64_C(100) * 64);
    ck_assert_uint_eq(timer_read(&timer, TIMER_COUNT_LOW), 100);
    timer_write(&timer, TIMER_COMPARE_A_LOW, 49);
    ck_assert_uint_eq(timer_read(&timer, TIMER_COMPARE_A_LOW), 49);
    ck_assert_uint_eq(next_edge(&timer, 0, false) - rise, 800 * microsecond);
    assert_pulse(&timer, 0, 200 * microsecond, 1024 * microsecond);
}
END_TEST

START_TEST(mode_14_goes_from_a_quarter_to_three_quarters)
{
    Timer timer = start((Setup){1, 14, 1, COM_CLEAR, .a = 499, .capture = 1999});
    assert_pulse(&timer, 0, 500, 2000);
    write_word(&timer, TIMER_COMPARE_A_LOW, 1499);
    assert_pulse(&timer, 0, 1500, 2000);
}
END_TEST

/* A pulse lies about BOTTOM, so taking the buffer there makes one of half old and half new. */
START_TEST(dual_slope_modes_take_the_buffer_at_top_or_bottom)
{
    for (unsigned mode = 8; mode <= 10; mode += 2) {
        Timer timer = start((Setup){1, mode, 1, COM_CLEAR, .a = 20, .capture = 100});
        run_to(&timer, 450);
        write_word(&timer, TIMER_COMPARE_A_LOW, 30);
        assert_pulse(&timer, 0, mode == 8 ? 50 : 60, mode == 8 ? 190 : 200);
    }
}
END_TEST

START_TEST(leaving_full_duty_falls_at_top)
{
    Timer timer = start((Setup){2, 1, 1, COM_CLEAR, .a = 255});
    run_to(&timer, 600);
    timer_write(&timer, TIMER_COMPARE_A_LOW, 10);
    ck_assert_uint_eq(next_edge(&timer, 0, false), 510 + 256);
}
END_TEST

START_TEST(a_top_below_the_count_is_missed_until_it_wraps)
{
    Timer timer = start((Setup){1, 4, 1, COM_TOGGLE, .a = 1000});
    run_to(&timer, 500);
    write_word(&timer, TIMER_COMPARE_A_LOW, 100);
    ck_assert_uint_eq(next_edge(&timer, 0, true), 65536 + 101);
    ck_assert(timer.flags & 1 << TIMER_OVERFLOW);
}
END_TEST

START_TEST(writing_the_count_blocks_a_match)
{
    for (unsigned count = 9; count <= 10; count++) {
        Timer timer = start((Setup){0, 0, 1, COM_SET, .a = 10});
        timer_write(&timer, TIMER_COUNT_LOW, (uint8_t)count);
        ck_assert_uint_eq(next_edge(&timer, 0, true), count == 9 ? 2 : 257);
    }
}
END_TEST

START_TEST(one_temp_register_serves_all_words)
{
    Timer timer = start((Setup){1, 0, 1, .a = 0x1234});
    run_to(&timer, 0x1ff);
    ck_assert_uint_eq(timer_read(&timer, TIMER_COUNT_LOW), 0xff);
    run_to(&timer, 0x300);
    ck_assert_uint_eq(timer_read(&timer, TIMER_COMPARE_A_HIGH), 0x12);
    ck_assert_uint_eq(timer_read(&timer, TIMER_COUNT_HIGH), 0x01);
    timer_write(&timer, TIMER_COMPARE_B_HIGH, 0x56);
    ck_assert_uint_eq(timer_read(&timer, TIMER_COMPARE_B_HIGH), 0);
    timer_write(&timer, TIMER_COUNT_LOW, 0x78);
    ck_assert_uint_eq(read_count(&timer), 0x5678);
}
END_TEST

START_TEST(flags_are_set_on_leaving_and_cleared_by_ones)
{
    Timer timer = start((Setup){1, 14, 1, .a = 3, .b = 5, .capture = 7});
    static const uint8_t after[] = {0, 0, 0, 0, 0x02, 0x02, 0x06, 0x06, 0x27};
    for (size_t cycle = 0; cycle < COUNT_OF(after); cycle++) {
        run_to(&timer, cycle);
        ck_assert_uint_eq(timer_read(&timer, TIMER_FLAGS), after[cycle]);
    }
    timer_write(&timer, TIMER_FLAGS, 0x03);
    ck_assert_uint_eq(timer_read(&timer, TIMER_FLAGS), 0x24);
}
END_TEST

START_TEST(a_forced_match_moves_only_the_output)
{
    Timer timer = start((Setup){0, 2, 0, COM_TOGGLE, COM_SET, .a = 9});
    timer_write(&timer, TIMER_CONTROL_B, 0x80);
    ck_assert(timer.output[0] && !timer.output[1] && timer.flags == 0);
    ck_assert_uint_eq(timer_read(&timer, TIMER_CONTROL_B), 0);
    for (unsigned mode = 4; mode <= 5; mode++) {
        timer = start((Setup){1, mode, 0, .com_b = COM_SET});
        timer_write(&timer, TIMER_CONTROL_C, 0x40);
        ck_assert(timer.output[1] == (mode == 4));
    }
}
END_TEST

START_TEST(the_prescaler_runs_while_the_timer_stands)
{
    Timer timer = start((Setup){.timer = 0});
    run_to(&timer, 1000);
    timer_write(&timer, TIMER_CONTROL_B, 5);
    run_to(&timer, 1023);
    ck_assert_uint_eq(timer.count, 0);
    run_to(&timer, 1024);
    ck_assert_uint_eq(timer.count, 1);
}
END_TEST

START_TEST(what_is_not_modelled_is_noted)
{
    Timer timer = start((Setup){1, 1, 7, .capture = 99});
    ck_assert_uint_eq(timer_next_event(&timer), NEVER);
    ck_assert_uint_eq(timer_warnings(&timer), TIMER_WARN_CAPTURE_EARLY);
    ck_assert_uint_eq(timer.capture, 99);
    timer = start((Setup){1, 13, .clock = 1});
    ck_assert_uint_eq(timer_warnings(&timer), TIMER_WARN_RESERVED_MODE);
}
END_TEST

/* Whatever is written, and when. */
START_TEST(leaping_ends_where_single_cycles_do)
{
    Random random = random_seeded(_i);
    Timer leaper = {.spec = &timer_specs[_i % TIMER_COUNT]};
    Timer walker = leaper;
    for (int round = 0; round < 300; round++) {
        const TimerRegister name = (TimerRegister)random_between(&random, 0, TIMER_REGISTER_COUNT);
        const uint8_t value =
            (uint8_t)random_between(&random, 0, 256) & (name == TIMER_CONTROL_B ? 0xfb : 0xff);
        const uint64_t until = leaper.cycle + (uint64_t)random_logarithmic(&random, 1, 3000);
        if (!leaper.spec->addresses[name])
            continue;
        timer_write(&leaper, name, value);
        timer_write(&walker, name, value);
        run_to(&leaper, until);
        while (walker.cycle < until)
            run_to(&walker, walker.cycle + 1);
        ck_assert(leaper.count == walker.count && leaper.flags == walker.flags);
        ck_assert(leaper.output[0] == walker.output[0] && leaper.output[1] == walker.output[1]);
        ck_assert_uint_le(leaper.count, leaper.spec->max);
    }
}
END_TEST

void timer_tests(TCase *tests)
{
    add_table_test(tests, each_pwm_mode_at_each_prescale, pwm_modes);
    add_table_test(tests, the_extremes_of_each_pwm_mode, pwm_modes);
    add_table_test(tests, normal_and_ctc_modes_toggle, toggling);
    tcase_add_test(tests, a_new_compare_value_waits_for_the_next_period);
    tcase_add_test(tests, mode_14_goes_from_a_quarter_to_three_quarters);
    tcase_add_test(tests, dual_slope_modes_take_the_buffer_at_top_or_bottom);
    tcase_add_test(tests, leaving_full_duty_falls_at_top);
    tcase_add_test(tests, a_top_below_the_count_is_missed_until_it_wraps);
    tcase_add_test(tests, writing_the_count_blocks_a_match);
    tcase_add_test(tests, one_temp_register_serves_all_words);
    tcase_add_test(tests, flags_are_set_on_leaving_and_cleared_by_ones);
    tcase_add_test(tests, a_forced_match_moves_only_the_output);
    tcase_add_test(tests, the_prescaler_runs_while_the_timer_stands);
    tcase_add_test(tests, what_is_not_modelled_is_noted);
    tcase_add_loop_test(tests, leaping_ends_where_single_cycles_do, 0, 30);
}
