#include <stdlib.h>

#include "base/number.h"
#include "base/preferred.h"
#include "base/quantity.h"
#include "support.h"

static const struct {
    const char *text;
    Unit unit;
    double value;
} readable[] = {
    {"4.7k", UNIT_OHM, 4.7e3},       {"4k7", UNIT_OHM, 4.7e3},     {"4.7 kΩ", UNIT_OHM, 4.7e3},
    {"1meg", UNIT_OHM, 1e6},         {"1M", UNIT_OHM, 1e6},        {"1m", UNIT_OHM, 1e-3},
    {"4R7", UNIT_OHM, 4.7},          {"10 kohm", UNIT_OHM, 1e4},   {"100nF", UNIT_FARAD, 100e-9},
    {"0,1 µF", UNIT_FARAD, 1e-7},    {"0.1 μF", UNIT_FARAD, 1e-7}, {"2u2", UNIT_FARAD, 2.2e-6},
    {"20us", UNIT_SECOND, 20e-6},    {"1e-3", UNIT_SECOND, 1e-3},  {"2 min", UNIT_SECOND, 120},
    {"31.25kHz", UNIT_HERTZ, 31250}, {"3V3", UNIT_VOLT, 3.3},      {" -12 V ", UNIT_VOLT, -12},
};

START_TEST(quantities_read_as_the_nearest_double)
{
    Error error;
    double value;
    ck_assert_msg(quantity_parse(slice_of(readable[_i].text), readable[_i].unit, &value, &error),
                  "%s", error.message);
    ck_assert_double_eq(value, readable[_i].value);
}
END_TEST

static const struct {
    const char *text;
    Unit unit;
    const char *message;
} unreadable[] = {
    {"10kHz", UNIT_OHM, "is a frequency"}, {"1,000", UNIT_OHM, "decimals or thousands"},
    {"5MS", UNIT_SECOND, "M is mega"},     {"16mhz", UNIT_HERTZ, "m is milli"},
    {"nan", UNIT_VOLT, "cannot read"},     {"inf", UNIT_VOLT, "cannot read"},
    {"1e999", UNIT_VOLT, "too large"},     {"", UNIT_VOLT, "cannot read"},
    {"1.2.3", UNIT_VOLT, "cannot read"},   {"10 k 5", UNIT_OHM, "cannot read"},
    {"0x10", UNIT_OHM, "cannot read"},
};

START_TEST(doubtful_quantities_are_refused)
{
    Error error;
    double value;
    ck_assert(!quantity_parse(slice_of(unreadable[_i].text), unreadable[_i].unit, &value, &error));
    assert_contains(error.message, unreadable[_i].message);
}
END_TEST

START_TEST(numbers_parse_as_strtod_does)
{
    Random random = random_seeded(1);
    for (int i = 0; i < 20000; i++) {
        const double size = random_logarithmic(&random, 1e-30, 1e30);
        const Label text = label_format(i % 2 ? "%.*e" : "%.*g", i % 18, i % 3 ? size : -size);
        double value = NAN;
        number_parse(slice_of(text.text), '.', &value);
        if (value != strtod(text.text, NULL) || strtod(number_label(size).text, NULL) != size)
            ck_abort_msg("%s", text.text);
    }
}
END_TEST

START_TEST(labels_use_engineering_prefixes)
{
    ck_assert_str_eq(quantity_label(0.78125, UNIT_VOLT, 3).text, "781 mV");
    ck_assert_str_eq(quantity_label(0.99996, UNIT_VOLT, 3).text, "1.00 V");
    ck_assert_str_eq(quantity_label(-640e-6, UNIT_SECOND, 3).text, "-640 µs");
    ck_assert_str_eq(quantity_brief(4700, UNIT_OHM).text, "4.7 kΩ");
    ck_assert_str_eq(quantity_brief(3600, UNIT_SECOND).text, "3600 s");
    ck_assert_str_eq(quantity_tick(0.5, 0.5, 2, "V").text, "0.5 V");
    ck_assert_str_eq(percent_label(0.15625, 3).text, "15.6 %");
}
END_TEST

START_TEST(rounding_to_1_2_5)
{
    ck_assert_double_eq(preferred_up_125(160e-6), 200e-6);
    ck_assert_double_eq(preferred_up_125(0.2), 0.2);
    ck_assert_double_eq(preferred_up_125(5.1), 10);
    ck_assert_double_eq(preferred_down_125(4.9), 2);
}
END_TEST

void number_tests(TCase *tests)
{
    add_table_test(tests, quantities_read_as_the_nearest_double, readable);
    add_table_test(tests, doubtful_quantities_are_refused, unreadable);
    tcase_add_test(tests, numbers_parse_as_strtod_does);
    tcase_add_test(tests, labels_use_engineering_prefixes);
    tcase_add_test(tests, rounding_to_1_2_5);
}
