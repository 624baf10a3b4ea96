/* Streaming the rows into the columns. */
#include <stdlib.h>

#include "formats/table/stamp.h"
#include "formats/table/table.h"

/* SCPI instruments write 9.9E37 for a sample that is over range. */
#define OVER_RANGE 9e37

typedef struct {
    CellKind kind;
    Decimal number; /* as written */
    double value;   /* in base units */
} Entry;

static inline void set_number(Entry *entry, Decimal number, int exponent, double factor)
{
    entry->number = number;
    number.exponent += exponent;
    const double value = decimal_value(number);
    entry->kind = fabs(value) < OVER_RANGE ? CELL_NUMBER : CELL_MISSING;
    entry->value = value * factor;
}

/* The quick way, for a line of plain numbers, which returns false at anything else. What follows
 * a line is never a digit, so only the ends of cells need checking against its end. */

static inline const char *scan_digits(const char *at, uint64_t *digits)
{
    for (unsigned digit; (digit = (unsigned char)*at - (unsigned)'0') <= 9; at++)
        *digits = *digits * 10 + digit;
    return at;
}

static inline const char *scan_plain_number(const char *at, char mark, Decimal *number)
{
    *number = (Decimal){.negative = *at == '-'};
    at += *at == '-' || *at == '+';
    const char *first = at;
    at = scan_digits(at, &number->digits);
    ptrdiff_t figures = at - first;
    if (*at == mark) {
        const char *fraction = at + 1;
        at = scan_digits(fraction, &number->digits);
        number->exponent = (int)(fraction - at);
        figures += at - fraction;
    }
    if (figures == 0 || figures > 19)
        return NULL;
    if (*at != 'e' && *at != 'E')
        return at;
    const bool negative = at[1] == '-';
    uint64_t exponent = 0;
    first = at + 1 + (negative || at[1] == '+');
    at = scan_digits(first, &exponent);
    if (at == first || at - first > 4)
        return NULL;
    number->exponent += negative ? -(int)exponent : (int)exponent;
    return at;
}

static bool scan_plain_row(const Table *table, Slice line, Entry *entries)
{
    const char separator = table->dialect.separator;
    const char mark = (char)(table->dialect.mark == separator ? '\1' : table->dialect.mark);
    const char *at = line.at;
    for (size_t i = 0; i < table->column_count; i++) {
        while (*at == ' ')
            at++;
        Decimal number = {0};
        const char *end =
            at < line.end && *at != separator ? scan_plain_number(at, mark, &number) : at;
        if (!end || (end < line.end && *end != separator))
            return false;
        if (end == at)
            entries[i].kind = CELL_BLANK;
        else
            set_number(&entries[i], number, table->columns[i].exponent, table->columns[i].factor);
        at = end + (end < line.end);
    }
    return at == line.end;
}

/* Counted from the column's first, through midnight if the stamps have no date. */
static void set_stamp(Entry *entry, TableColumn *column, uint64_t stamp)
{
    if (column->last_stamp == 0)
        column->first_stamp = stamp;
    if (stamp < STAMP_DAY && column->last_stamp > stamp)
        stamp += (column->last_stamp - stamp + STAMP_DAY / 2) / STAMP_DAY * STAMP_DAY;
    column->last_stamp = stamp + (stamp == 0);
    const bool early = stamp < column->first_stamp;
    const uint64_t gap = early ? column->first_stamp - stamp : stamp - column->first_stamp;
    set_number(entry, (Decimal){gap, -9, early}, 0, 1);
}

static void scan_cell(Entry *entry, TableColumn *column, Cell cell)
{
    const bool own_unit = cell.unit != UNIT_NONE;
    const bool stamped = column->tally.stamps > 0;
    entry->kind = cell.kind;
    if (cell.kind == CELL_STAMP && stamped)
        set_stamp(entry, column, cell.number.digits);
    else if (cell.kind == CELL_STAMP ||
             (cell.kind == CELL_NUMBER &&
              (stamped || (cell.label.at && !column->labelled) ||
               (own_unit && !column_has_unit(column, unit_symbol(cell.unit))))))
        entry->kind = CELL_TEXT;
    else if (cell.kind == CELL_NUMBER)
        set_number(entry, cell.number, own_unit ? 0 : column->exponent, column->factor);
}

/* Returns false for a line of text: one whose first cell of any use holds words. */
static bool scan_any_row(Table *table, Slice line, Entry *entries)
{
    bool begun = false;
    Slice text;
    Cells cells = cells_of(line, table->dialect);
    for (size_t i = 0; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        entries[i].kind = CELL_BLANK;
        if (!cells_next(&cells, &text) || column->role == ROLE_NONE)
            continue;
        scan_cell(&entries[i], column, cell_read(text, table->dialect.mark));
        if (entries[i].kind == CELL_TEXT && !begun)
            return false;
        begun |= entries[i].kind != CELL_BLANK;
    }
    /* Two rows run together, as when a serial line drops a byte, have too many numbers. */
    while (cells_next(&cells, &text))
        if (cell_read(text, table->dialect.mark).kind == CELL_NUMBER)
            return false;
    return line_uncommented(line, table->dialect).at == line.at;
}

bool column_widen(TableColumn *column)
{
    if (!ARRAY_RESERVE(&column->values, column->bits.count + 1))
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

static inline bool keep_entry(Table *table, TableColumn *column, const Entry *entry, size_t line)
{
    const bool number = entry->kind == CELL_NUMBER;
    if (entry->kind == CELL_TEXT)
        omission_note(&table->bad_cells, line);
    else if (entry->kind == CELL_MISSING || (entry->kind == CELL_BLANK && column->in_rows))
        omission_note(&table->missing_cells, line);
    if (!column->values.items) {
        if (!number)
            return ARRAY_PUSH(&column->bits, entry->kind == CELL_UNKNOWN ? BIT_UNKNOWN : BIT_BLANK);
        if (entry->number.digits <= 1 && entry->number.exponent == 0 && !entry->number.negative)
            return ARRAY_PUSH(&column->bits, (uint8_t)entry->number.digits);
        if (!column_widen(column))
            return false;
    }
    return ARRAY_PUSH(&column->values, number ? entry->value : NAN);
}

/* A time that falls back towards the run's start begins another run; a smaller slip is a stray. */
static inline bool place_in_run(Table *table, Clock *clock, double time, size_t line)
{
    if (clock->run == 0 || time - clock->run_start < (clock->latest - clock->run_start) / 2) {
        clock->run++;
        clock->run_start = time;
    } else if (time < clock->latest) {
        omission_note(&table->stray_rows, line);
        return false;
    }
    clock->latest = time;
    return clock->run == table->wanted_run;
}

/* Returns false if memory runs out. */
static bool keep_row(Table *table, Clock *clock, const Entry *entries, size_t line)
{
    bool blank = true;
    for (size_t i = clock->first; blank && i < clock->end; i++)
        blank = table->columns[i].role != ROLE_SIGNAL || entries[i].kind == CELL_BLANK;

    const Entry *time = clock->column ? &entries[clock->column - table->columns] : NULL;
    if (blank &&
        (!time || time->kind != CELL_NUMBER || clock->run == 0 || time->value < clock->latest)) {
        if (time && time->kind != CELL_BLANK)
            omission_note(&table->missing_cells, line);
        return true;
    }
    clock->rows_seen++;
    if (time) {
        if (time->kind != CELL_NUMBER) {
            omission_note(&table->stray_rows, line);
            return true;
        }
        if (!place_in_run(table, clock, time->value, line))
            return true;
        if (time->number.digits > clock->most_digits)
            clock->most_digits = time->number.digits;
        if (time->number.exponent < clock->least_exponent)
            clock->least_exponent = time->number.exponent;
        if (!ARRAY_PUSH(&clock->times, time->value))
            return false;
    }
    clock->rows++;
    for (size_t i = clock->first; i < clock->end; i++)
        if (table->columns[i].role == ROLE_SIGNAL &&
            !keep_entry(table, &table->columns[i], &entries[i], line))
            return false;
    return true;
}

static bool read_lines(Table *table, Input *input, Entry *entries, Error *error)
{
    bool plain = true; /* a column of stamps never is */
    size_t signals = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        plain &= table->columns[i].tally.stamps == 0;
        signals += table->columns[i].role == ROLE_SIGNAL;
    }
    const size_t row_limit = fewer(TABLE_ROW_LIMIT, TABLE_VALUE_LIMIT / (signals + (signals == 0)));

    for (Slice line; input_line(input, &line);) {
        if (input->line <= table->first_row)
            continue;
        if (input->line - table->first_row > row_limit)
            return FAIL(error, "with %zu signal%s the limit is %zu rows; export a shorter record",
                        signals, signals == 1 ? "" : "s", row_limit);
        if (!(plain && scan_plain_row(table, line, entries)) &&
            !scan_any_row(table, line, entries)) {
            omission_note(&table->text_lines, input->line);
            continue;
        }
        for (size_t i = 0; i < table->clocks.count; i++)
            if (!keep_row(table, &table->clocks.items[i], entries, input->line))
                return FAIL_MEMORY(error);
    }
    return true;
}

bool table_read_rows(Table *table, Input *input, Error *error)
{
    Entry *entries = memory_allocate(table->column_count, sizeof *entries);
    const bool read = read_lines(table, input, entries, error);
    free(entries);
    return read;
}
