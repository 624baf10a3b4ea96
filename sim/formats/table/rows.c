/* Streaming the rows into the columns. */

#include "formats/table/row.h"
#include "platform/system.h"

/* Makes room for the whole column at once. If there is none, it grows as rows arrive. */
static void expect_rows(const Table *table, Numbers *numbers)
{
    if (ARRAY_RESERVE(numbers, table->rows_expected))
        system_expect_filling(numbers->items, numbers->capacity * sizeof *numbers->items);
}

bool column_widen(TableColumn *column)
{
    if (!ARRAY_RESERVE(&column->values, column->bits.count + 1) || !column->values.items)
        return false;
    const double one = column->factor * decimal_value((Decimal){1, column->exponent, false});
    for (size_t i = 0; i < column->bits.count; i++)
        column->values.items[i] =
            column->bits.items[i] > BIT_HIGH ? NAN : column->bits.items[i] * one;
    column->values.count = column->bits.count;
    free(column->bits.items);
    memset(&column->bits, 0, sizeof column->bits);
    return true;
}

static inline bool keep_entry(Table *table, TableColumn *column, const ParsedCell *entry,
                              size_t line)
{
    const bool number = entry->kind == CELL_NUMBER;
    if (number && column->values.items)
        return ARRAY_PUSH(&column->values, entry->value);
    if (entry->kind == CELL_TEXT)
        skip_count_add(&table->bad_cells, line);
    else if (entry->kind == CELL_MISSING || (entry->kind == CELL_BLANK && column->in_rows))
        skip_count_add(&table->missing_cells, line);
    if (!column->values.items) {
        if (!number)
            return ARRAY_PUSH(&column->bits, entry->kind == CELL_UNKNOWN ? BIT_UNKNOWN : BIT_BLANK);
        if (entry->digits <= 1 && entry->exponent == 0 && entry->value / column->factor >= 0)
            return ARRAY_PUSH(&column->bits, (uint8_t)entry->digits);
        expect_rows(table, &column->values);
        if (!column_widen(column))
            return false;
    }
    return ARRAY_PUSH(&column->values, number ? entry->value : NAN);
}

/* A time that falls back towards the run's start begins another run; a smaller slip is a stray. */
static inline bool place_in_run(Table *table, TimeAxis *axis, double time, size_t line)
{
    if (axis->run == 0 || time - axis->run_start < (axis->latest - axis->run_start) / 2) {
        axis->run++;
        axis->run_start = time;
    } else if (time < axis->latest) {
        skip_count_add(&table->stray_rows, line);
        return false;
    }
    axis->latest = time;
    return axis->run == table->wanted_run;
}

/* Returns false if memory runs out. */
static bool keep_row(Table *table, TimeAxis *axis, const ParsedCell *entries, size_t line)
{
    bool blank = true;
    for (size_t i = axis->first; blank && i < axis->end; i++)
        blank = table->columns[i].role != ROLE_SIGNAL || entries[i].kind == CELL_BLANK;

    const ParsedCell *time = axis->column ? &entries[axis->column - table->columns] : NULL;
    if (blank &&
        (!time || time->kind != CELL_NUMBER || axis->run == 0 || time->value < axis->latest)) {
        if (time && time->kind != CELL_BLANK)
            skip_count_add(&table->missing_cells, line);
        return true;
    }
    if (time && time->kind != CELL_NUMBER) {
        skip_count_add(&axis->untimed, line);
        return true;
    }
    axis->rows_seen++;
    if (time) {
        /* Rows with no time are strays if the table goes on after them, and notes if it does not.
         */
        for (; axis->untimed.count > 0; axis->untimed.count--)
            skip_count_add(&table->stray_rows, axis->untimed.first_line);
        if (!place_in_run(table, axis, time->value, line))
            return true;
        if (time->digits > axis->most_digits)
            axis->most_digits = time->digits;
        if (time->exponent < axis->least_exponent)
            axis->least_exponent = time->exponent;
        if (!ARRAY_PUSH(&axis->times, time->value))
            return false;
    }
    axis->rows++;
    for (size_t i = axis->first; i < axis->end; i++)
        if (table->columns[i].role == ROLE_SIGNAL &&
            !keep_entry(table, &table->columns[i], &entries[i], line))
            return false;
    return true;
}

/* Returns false at the end of the file. */
static inline bool next_row(Table *table, Input *input, bool plain, ParsedCell *entries)
{
    const char *next = plain ? row_scan_plain(table, input->unread.at, entries) : NULL;
    if (next) {
        input->unread.at = next;
        input->line++;
        return true;
    }
    for (Slice line; input_line(input, &line);) {
        if (row_scan(table, line, entries))
            return true;
        skip_count_add(&table->text_lines, input->line);
    }
    return false;
}

static bool read_lines(Table *table, Input *input, ParsedCell *entries, Error *error)
{
    bool plain = true;
    size_t signals = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        plain &= table->columns[i].stats.stamps == 0 &&
                 table->columns[i].mark != table->dialect.separator;
        signals += table->columns[i].role == ROLE_SIGNAL;
    }
    const size_t row_limit = fewer(TABLE_ROW_LIMIT, TABLE_VALUE_LIMIT / (signals + (signals == 0)));
    for (Slice line; input->line < table->first_row && input_line(input, &line);)
        continue;

    /* The start of a file is a fair guide to its length, so one far too long is refused at once. */
    const double rows_expected = (double)input->size / table->bytes_a_line;
    bool too_long = rows_expected > 3 * (double)row_limit;
    table->rows_expected = (size_t)lesser(1.1 * rows_expected, (double)row_limit);
    if (!too_long && table->time_axes.items[0].column)
        expect_rows(table, &table->time_axes.items[0].times);
    while (!too_long && next_row(table, input, plain, entries)) {
        for (size_t i = 0; i < table->time_axes.count; i++)
            if (!keep_row(table, &table->time_axes.items[i], entries, input->line))
                return FAIL_MEMORY(error);
        too_long = input->line - table->first_row > row_limit;
    }
    return !too_long ||
           FAIL(error, "with %zu signal%s the limit is %zu rows; export a shorter record", signals,
                plural(signals), row_limit);
}

bool table_read_rows(Table *table, Input *input, Error *error)
{
    ParsedCell *entries = memory_allocate(table->column_count, sizeof *entries);
    const bool read = read_lines(table, input, entries, error);
    free(entries);
    return read;
}
