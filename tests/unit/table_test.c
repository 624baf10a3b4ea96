/* The stages of the table reader, each on its own. */
#include "formats/table/row.h"
#include "formats/table/settings.h"
#include "formats/table/stamp.h"
#include "support.h"

static Capture capture;
static Table table;
static Error error;

/* Runs the stages that see only the start of a file. */
static bool examine(const char *text)
{
    static const ReadOptions options;
    table = (Table){.options = &options, .capture = &capture};
    if (!table_sniff(&table, slice_of(text), true, &error))
        return false;
    table_read_heading(&table);
    return table_apply_layout(&table, &error) && table_assign_roles(&table, &error);
}

static const struct {
    const char *text;
    char mark;
    CellKind kind;
    double value;
} cells[] = {
    {"1.5", '.', CELL_NUMBER, 1.5},
    {"1,5", ',', CELL_NUMBER, 1.5},
    {"1,234.5", '.', CELL_NUMBER, 1234.5},
    {"-14.0mV", '.', CELL_NUMBER, -0.014},
    {"Vc:2.5", '.', CELL_NUMBER, 2.5},
    {"2F", '.', CELL_TEXT, 0},
    {"#N/A", '.', CELL_MISSING, 0},
    {"-inf", '.', CELL_MISSING, 0},
    {"X", '.', CELL_UNKNOWN, 0},
    {"", '.', CELL_BLANK, 0},
    {"12:00:01.5", '.', CELL_STAMP, 43201.5},
};

START_TEST(a_cell_is_read_for_what_it_is)
{
    const Cell cell = cell_read(slice_of(cells[_i].text), cells[_i].mark);
    ck_assert_int_eq(cell.kind, cells[_i].kind);
    if (cells[_i].value != 0)
        ck_assert_double_eq(decimal_value(cell.number), cells[_i].value);
}

START_TEST(quotes_keep_a_separator_inside_its_cell)
{
    const Slice line = slice_of("a,\"1,5\" , c");
    ck_assert(slice_equals(cell_at(line, (Dialect){',', 0}, 1), "1,5"));
    ck_assert(slice_equals(cell_at(line, (Dialect){',', 0}, 2), "c"));
    ck_assert(slice_is_empty(cell_at(line, (Dialect){',', 0}, 3)));
}

START_TEST(a_stamp_counts_from_1970_in_utc)
{
    uint64_t nanoseconds;
    ck_assert(stamp_parse(slice_of("2001-09-09T03:46:40+02:00"), &nanoseconds, &(bool){false}));
    ck_assert_uint_eq(nanoseconds, UINT64_C(1000000000) * 1000000000);
}

static const struct {
    const char *text;
    char separator, mark;
    size_t first_row;
} dialects[] = {
    {"t,v\n0,0.5\n1,0.7\n2,0.8\n", ',', '.', 1},
    {"Zeit;U\n0;0,5\n1;0,7\n2;0,8\n", ';', ',', 1},
    {"My lab\n\nt\tv\n0\t0,5\n1\t0,7\n2\t0,8\n", '\t', ',', 3},
    {"0   0.5\n1   0.7\n2   0.8\n", ' ', '.', 0},
};

START_TEST(sniffing_finds_the_dialect_and_the_first_row)
{
    ck_assert_msg(examine(dialects[_i].text), "%s", error.message);
    ck_assert_int_eq(table.dialect.separator, dialects[_i].separator);
    ck_assert_int_eq(table.dialect.mark, dialects[_i].mark);
    ck_assert_uint_eq(table.first_row, dialects[_i].first_row);
}

START_TEST(a_heading_gives_names_units_and_roles)
{
    ck_assert(examine("n,t / ms,Vc (mV)\n1,0.0,5\n2,0.5,7\n3,1.0,8\n"));
    ck_assert_int_eq(table.columns[0].role, ROLE_NONE);
    ck_assert_int_eq(table.columns[1].role, ROLE_TIME);
    ck_assert_int_eq(table.columns[2].role, ROLE_SIGNAL);
    ck_assert_str_eq(table.columns[2].name.text, "Vc");
    ck_assert_int_eq(table.columns[1].exponent, -3);
    ck_assert_int_eq(table.columns[2].exponent, -3);
}

START_TEST(a_setting_spaces_rows_that_have_no_times)
{
    ck_assert(examine(
        "Sample Interval,0.40uS\nProbe,10X\nCH1,CH2\n0.5,3.1\n0.2,3.3\n0.4,3.0\n0.1,3.2\n"));
    ck_assert_double_eq(table.step, 0.4e-6);
    ck_assert(slice_equals(settings_find(&table, "probe", 0).value, "10X"));
}

START_TEST(the_quick_scan_agrees_with_the_thorough_one)
{
    static const char line[32 + INPUT_SLACK] = "1.25e-3,-0.04375\n";
    ParsedCell quick[2];
    ParsedCell thorough[2];
    ck_assert(examine("t,v\n0,0.5\n1,0.7\n2,0.8\n"));
    ck_assert_ptr_nonnull(row_scan_plain(&table, line, quick));
    ck_assert(row_scan(&table, slice_trim(slice_of(line)), thorough));
    ck_assert(quick[0].value == 1.25e-3 && thorough[0].value == 1.25e-3);
    ck_assert(quick[1].value == -0.04375 && thorough[1].value == -0.04375);
}

START_TEST(a_doubtful_mark_is_refused)
{
    ck_assert(!examine("t\tv\n0\t1,234\n1\t1,456\n2\t1,678\n"));
    assert_contains(error.message, "--decimal");
}

void table_tests(TCase *tests)
{
    add_table_test(tests, a_cell_is_read_for_what_it_is, cells);
    tcase_add_test(tests, quotes_keep_a_separator_inside_its_cell);
    tcase_add_test(tests, a_stamp_counts_from_1970_in_utc);
    add_table_test(tests, sniffing_finds_the_dialect_and_the_first_row, dialects);
    tcase_add_test(tests, a_heading_gives_names_units_and_roles);
    tcase_add_test(tests, a_setting_spaces_rows_that_have_no_times);
    tcase_add_test(tests, the_quick_scan_agrees_with_the_thorough_one);
    tcase_add_test(tests, a_doubtful_mark_is_refused);
}
