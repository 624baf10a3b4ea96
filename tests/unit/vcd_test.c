#include <stdlib.h>

#include "circuit/measure.h"
#include "formats/pick.h"
#include "support.h"

#define ONE_WIRE "$timescale 1ms $end $var wire 1 ! a $end $enddefinitions $end\n"

static const char board[] = "$timescale 10 us $end\n"
                            "$scope module top $end\n"
                            "$var wire 1 ! idle $end\n"
                            "$scope module timer $end\n"
                            "$var wire 1 # out $end\n"
                            "$var reg 4 $ port [3:0] $end\n"
                            "$upscope $end $upscope $end\n"
                            "$enddefinitions $end\n"
                            "$dumpvars 0! x# b0 $ $end\n"
                            "#5 1# b100 $\n"
                            "#10 z#\n"
                            "#20 0# b1 $\n"
                            "#30 1#\n"
                            "#40\n";

static const Channel *pick(const Capture *capture, const char *name)
{
    Error error;
    const Channel *channel;
    ck_assert_msg(capture_pick(capture, name, &channel, &error), "%s", error.message);
    return channel;
}

START_TEST(x_and_z_keep_the_last_level)
{
    Capture capture = make_capture(board);
    const Channel *out = pick(&capture, "out");
    ck_assert_str_eq(out->name, "top.timer.out");
    ck_assert_uint_eq(channel_edge_count(out), 2);
    ck_assert_uint_eq(out->lapses, 1);
    assert_near(out->trace.edges.items[1], 200e-6, 1e-18);
    assert_near(out->trace.to, 400e-6, 1e-18);
    capture_free(&capture);
}
END_TEST

START_TEST(a_vector_is_its_bits)
{
    Capture capture = make_capture(board);
    ck_assert_uint_eq(channel_edge_count(pick(&capture, "port[3]")), 0);
    ck_assert_uint_eq(channel_edge_count(pick(&capture, "port[2]")), 2);
    ck_assert_uint_eq(channel_edge_count(pick(&capture, "timer.port[0]")), 1);
    capture_free(&capture);
}
END_TEST

START_TEST(several_changing_signals_are_listed)
{
    Error error;
    const Channel *channel;
    Capture capture = make_capture(board);
    ck_assert(!capture_pick_changing(&capture, &channel, &error));
    assert_contains(error.message, "top.timer.out, top.timer.port[2], top.timer.port[0]");
    ck_assert_ptr_null(strstr(error.message, "idle"));
    capture_free(&capture);
}
END_TEST

static const struct {
    const char *text;
    double tick;
} timescales[] = {
    {"1 s", 1}, {"100ms", 0.1}, {"10 ns", 1e-8}, {"\n1\nps\n", 1e-12}, {"100fs", 1e-13}};

START_TEST(any_timescale_is_read)
{
    char *text =
        text_format("$timescale %s $end $var wire 1 ! a $end $enddefinitions $end #0 0! #3 1!",
                    timescales[_i].text);
    Capture capture = make_capture(text);
    assert_near(pick(&capture, "a")->trace.edges.items[0] / timescales[_i].tick, 3, 1e-14);
    capture_free(&capture);
    free(text);
}
END_TEST

static const char *const damaged[] = {
    ONE_WIRE "#5 1! #4 0!",
    ONE_WIRE "#0 1?",
    ONE_WIRE "#x 1!",
    "$timescale 1 parsec $end $var wire 1 ! a $end $enddefinitions $end #0 1!",
    "$timescale 1ms $end $var wire 1 ! a",
};

START_TEST(damage_is_an_error_with_a_line)
{
    Error error;
    Capture capture;
    ck_assert(!try_capture(damaged[_i], &capture, &error));
    ck_assert_msg(is_digit(error.message[strlen("test:")]), "%s", error.message);
}
END_TEST

START_TEST(a_looped_trace_is_the_pwm_that_it_records)
{
    Capture capture = make_capture(ONE_WIRE "#0 1! #1 0! #4 1! #5 0! #8");
    Engine engine =
        make_engine(one_stage(1e3, 2e-6), source_replay(&pick(&capture, "a")->trace, true),
                    (Start){.kind = START_STEADY});
    Measure measure = measure_begin();
    size_t budget = 1000;
    ck_assert(measure_within(&engine, 0.4, &measure, &budget));
    assert_near(measure_mean(&measure), 1.25, 1e-12);
    assert_near(measure.output.max, 5 * expm1(-0.5) / expm1(-2), 1e-12);
    assert_near(measure.periods.lengths.max, 4e-3, 1e-15);
    capture_free(&capture);
}
END_TEST

void vcd_tests(TCase *tests)
{
    tcase_add_test(tests, x_and_z_keep_the_last_level);
    tcase_add_test(tests, a_vector_is_its_bits);
    tcase_add_test(tests, several_changing_signals_are_listed);
    add_table_test(tests, any_timescale_is_read, timescales);
    add_table_test(tests, damage_is_an_error_with_a_line, damaged);
    tcase_add_test(tests, a_looped_trace_is_the_pwm_that_it_records);
}
