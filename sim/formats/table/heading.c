/* The columns' names and units: from the lines above the rows, or from words in the rows. */

#include "formats/table/table.h"

/* How far above the rows a heading is looked for, past rules and lines such as "Run 1". */
enum { HEADING_REACH = 4 };

static Slice unbracketed(Slice text)
{
    const bool bracketed = (slice_starts(text, "(") && slice_ends(text, ")")) ||
                           (slice_starts(text, "[") && slice_ends(text, "]"));
    return bracketed ? slice_trim((Slice){text.at + 1, text.end - 1}) : text;
}

bool column_take_unit(TableColumn *column, Slice text)
{
    char *decoded = slice_decode(unbracketed(text)); /* a µ may be in an 8-bit code page */
    const Slice word = slice_of(decoded);
    Unit unit = UNIT_SECOND;
    int exponent = 0;
    const double seconds = unit_long_time(word);
    const bool known = seconds > 0 || (unit_parse(word, &unit, &exponent) && unit != UNIT_NONE);
    if (exponent == 6 && (unit == UNIT_SECOND || unit == UNIT_VOLT || unit == UNIT_AMPERE))
        exponent = -3; /* a heading in capitals */
    if (known) {
        column->unit = label_format("%s", unit_symbol(unit));
        column->exponent = exponent;
        column->factor = seconds > 0 ? seconds : 1;
    }
    free(decoded);
    return known;
}

static Label label_of(Slice text)
{
    char *decoded = slice_decode(slice_trim(text));
    Label label = label_format("%s", decoded);
    free(decoded);
    for (char *quote = label.text; (quote = strstr(quote, "\"\""));)
        quote++, memmove(quote, quote + 1, strlen(quote));
    text_make_printable(label.text);
    return label;
}

/* Such as "dB" or "°C": kept as it is, so that the column is not taken for volts. */
static bool take_foreign_unit(TableColumn *column, Slice text)
{
    static const char *const no_units[] = {"adc",  "raw", "counts", "count", "lsb",
                                           "bits", "in",  "out",    "pin"};
    for (size_t i = 0; i < COUNT_OF(no_units); i++)
        if (slice_is(text, no_units[i]))
            return false;
    for (const char *at = text.at; at < text.end; at++)
        if (is_digit(*at) || is_space(*at))
            return false;
    if (slice_is_empty(text) || slice_length(text) > 6)
        return false;
    column->unit = label_of(text);
    return true;
}

/* "Channel A (Input 1) (V)", "[s]", "Time (s) Run #1": the last bracket that holds a unit. */
static bool split_at_bracket(TableColumn *column, Slice cell)
{
    for (const char *close = cell.end; close-- > cell.at;) {
        if (*close != ')' && *close != ']')
            continue;
        const char *open = close;
        while (open > cell.at && *open != (*close == ')' ? '(' : '['))
            open--;
        const Slice inside = slice_trim((Slice){open + (open < close), close});
        if ((*open == '(' || *open == '[') &&
            (column_take_unit(column, inside) ||
             (close + 1 == cell.end && take_foreign_unit(column, inside)))) {
            const Label joined =
                label_format("%.*s%.*s", SLICE_ARGS(slice_trim((Slice){cell.at, open})),
                             SLICE_ARGS(((Slice){close + 1, cell.end})));
            column->name = label_of(slice_of(joined.text));
            return true;
        }
    }
    return false;
}

static bool is_time_or_volts(Slice text)
{
    TableColumn trial = {0};
    return unit_long_time(text) == 0 && column_take_unit(&trial, text) &&
           (column_has_unit(&trial, "s") || column_has_unit(&trial, "V"));
}

/* "t / s", "C1 in V", "time_ms", "CH1V", and a unit alone. */
static bool split_at_tail(TableColumn *column, Slice cell)
{
    for (const char *at = cell.end; at-- > cell.at;) {
        const Slice tail = {at, cell.end};
        Slice name = slice_trim((Slice){cell.at, at});
        const char before = (char)(at > cell.at ? at[-1] : ' ');
        bool split = false;
        if (slice_ends(name, "/") && !is_space(*at)) {
            split = column_take_unit(column, tail) ||
                    (before == ' ' && take_foreign_unit(column, tail));
            name.end--;
        } else if (before == ' ' && (slice_is(name, "in") || slice_ends(name, " in"))) {
            split = column_take_unit(column, tail);
            name.end -= 2;
        } else if (before == '_' || before == ' ' ||
                   (is_digit(before) && slice_starts(name, "CH"))) {
            split = is_time_or_volts(tail) && column_take_unit(column, tail);
            name.end -= before == '_';
        }
        if (split) {
            column->name = label_of(slice_is_empty(name) ? cell : name);
            return true;
        }
    }
    return false;
}

/* In "ln(V)" the bracket holds no unit. */
static bool is_function(Slice cell)
{
    static const char *const functions[] = {"ln", "log", "log10", "lg", "exp", "sqrt"};
    slice_skip(&cell, "-");
    const Slice name = slice_trim(slice_cut(&cell, '('));
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (slice_is(name, functions[i]) && !slice_is_empty(cell))
            return true;
    return false;
}

/* SPICE names a signal V(out) or I(C1); anything more is an expression, whose unit is unknown. */
static bool take_spice_name(TableColumn *column, Slice cell)
{
    const bool volts = slice_starts(cell, "V(");
    if (!volts && !slice_starts(cell, "I("))
        return false;
    const Slice rest = {cell.at + 1, cell.end};
    if (column_take_unit(&(TableColumn){0}, rest) && slice_length(rest) > 3) /* "V(mV)" */
        return false;
    const bool plain = memchr(cell.at, ')', slice_length(cell)) == cell.end - 1;
    const bool difference = volts && slice_find(cell, ")-V(") && !slice_find(cell, "*");
    const char *unit = volts ? "V" : "A";
    column->unit = label_format("%s", difference || plain ? unit : "?");
    return true;
}

/* A new string: the cell in UTF-8, with East Asian full-width brackets made plain. */
static char *plain_heading(Slice cell)
{
    static const char *const brackets[][2] = {{"\uff08", "("}, {"\uff09", ")"}, {"\uff3b", "["},
                                              {"\uff3d", "]"}, {"\u3010", "["}, {"\u3011", "]"}};
    char *text = slice_decode(cell);
    for (size_t i = 0; i < COUNT_OF(brackets); i++) {
        for (char *at; (at = strstr(text, brackets[i][0]));) {
            const char *after = at + strlen(brackets[i][0]);
            *at = brackets[i][1][0];
            memmove(at + 1, after, strlen(after) + 1);
        }
    }
    return text;
}

/* Arduino's clocks: "millis", "micros()". */
static bool take_clock_name(TableColumn *column, Slice cell)
{
    cell.end -= slice_ends(cell, "()") ? 2 : 0;
    return (slice_ends(cell, "millis") && column_take_unit(column, slice_of("ms"))) ||
           (slice_ends(cell, "micros") && column_take_unit(column, slice_of("us")));
}

static void take_name(TableColumn *column, Slice written)
{
    char *text = plain_heading(written);
    Slice cell = slice_of(text);
    slice_skip(&cell, "DEF="); /* CASSY's */
    if (slice_starts(cell, "'") && slice_length(cell) > 1 && strchr("=+-@", cell.at[1]))
        cell.at++; /* the guard against a spreadsheet's taking it for a formula */
    column->name = label_of(cell);
    if (is_function(cell))
        column->unit = label_format("?");
    else if (!take_spice_name(column, cell) && !take_clock_name(column, cell) &&
             !split_at_bracket(column, cell))
        split_at_tail(column, cell);
    free(text);
}

/* One for each column. With spaces for separators, "Time (s)" is still one heading. */
static Slice *split_heading(const Table *table, Slice line, size_t *count)
{
    Slice *cells = memory_allocate(table->column_count, sizeof *cells);
    Cells rest = cells_of(line_uncommented(line, table->dialect), table->dialect);
    Slice cell;
    *count = 0;
    for (bool names = false; cells_next(&rest, &cell);) {
        const bool bracket = unbracketed(cell).at != cell.at;
        if (table->dialect.separator == ' ' && names && bracket && *count <= table->column_count) {
            cells[*count - 1].end = cell.end;
        } else if ((*count)++ < table->column_count) {
            cells[*count - 1] = cell;
            names |= !bracket;
        }
    }
    for (size_t i = *count; i < table->column_count; i++)
        cells[i] = (Slice){line.end, line.end};
    return cells;
}

static bool is_setting(Slice cell)
{
    slice_cut(&cell, '=');
    cell = slice_trim(cell);
    return !slice_is_empty(cell) && is_digit(*cell.at);
}

typedef enum { HEADING_NONE, HEADING_NAMES, HEADING_UNITS } HeadingKind;

static HeadingKind judge(const Table *table, const Slice *cells, size_t count, bool above_units)
{
    size_t wanted = 0;
    size_t words = 0;
    size_t units = 0;
    size_t whole_numbers = 0; /* Keysight calls its channels 1 and 2 */
    size_t reach = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        if (!table->columns[i].in_rows)
            continue;
        const Cell cell = cell_read(cells[i], table->dialect.mark);
        const bool number = cell.kind == CELL_NUMBER;
        if (cell.kind == CELL_STAMP ||
            (number && (cell.mark || cell.number.digits > 64 || cell.number.exponent != 0)))
            return HEADING_NONE;
        wanted++;
        reach = i + 1;
        whole_numbers += number;
        words += !number && cell.kind != CELL_BLANK && !slice_starts(cells[i], "--") &&
                 !slice_starts(cells[i], "==") && !is_setting(cells[i]);
        units += slice_is(cells[i], "Sequence") || unbracketed(cells[i]).at != cells[i].at ||
                 (unit_long_time(cells[i]) == 0 && column_take_unit(&(TableColumn){0}, cells[i]));
    }
    const bool lines_up = table->dialect.separator == ' ' ? count == table->column_count
                                                          : count >= reach || table->is_of_cells;
    if (!above_units && (2 * units > wanted || (units > 0 && units == words && whole_numbers == 0)))
        return HEADING_UNITS;
    /* In a sheet, columns of workings often have no heading. */
    const size_t enough = table->is_of_cells && wanted > 4 ? wanted / 3 + 1 : (wanted + 2) / 2;
    const bool names = words + whole_numbers >= (wanted > 2 ? enough : 1) &&
                       (above_units || whole_numbers == 0 || slice_find(cells[0], "axis") ||
                        slice_starts(cells[0], "time"));
    const bool title = wanted > 1 && words + whole_numbers == 1 && !slice_is_empty(cells[0]) &&
                       table->columns[0].in_rows;
    const bool setting =
        table->column_count > 1 && slice_ends(cells[0], ":") && !slice_ends(cells[1], ":");
    return lines_up && names && !title && !setting ? HEADING_NAMES : HEADING_NONE;
}

static void take_heading(Table *table, const Slice *cells, HeadingKind kind)
{
    for (size_t i = 0; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        const TableColumn before = *column;
        const bool bracketed = unbracketed(cells[i]).at != cells[i].at;
        if (kind == HEADING_NAMES) {
            take_name(column, cells[i]);
        } else if (!column_take_unit(column, cells[i]) && !slice_is_empty(cells[i]) &&
                   !(bracketed && take_foreign_unit(column, unbracketed(cells[i])))) {
            take_name(column, cells[i]);
            column->is_index = slice_is(cells[i], "Sequence");
        }
        if (before.unit.text[0]) { /* a row of units overrides the name's */
            column->unit = before.unit;
            column->exponent = before.exponent;
            column->factor = before.factor;
        }
        if (!column->name.text[0])
            column->name = before.name;
    }
}

/* A heading of two rows, with merged cells. The upper row names the columns that the lower leaves
 * blank, and tells apart those that it gives the same name. */
static void take_upper_heading(Table *table, Slice line)
{
    size_t count;
    Slice *cells = split_heading(table, line, &count);
    Label *names = memory_allocate(table->column_count, sizeof *names);
    const bool lines_up =
        table->is_of_cells || (count == table->column_count && table->dialect.separator != ' ');
    for (size_t i = 0; i < table->column_count; i++)
        names[i] = table->columns[i].name;

    for (size_t i = 0; lines_up && i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        if (cell_read(cells[i], 0).kind != CELL_TEXT || !column->in_rows)
            continue;
        size_t alike = 0;
        for (size_t k = 0; k < table->column_count; k++)
            alike += strcmp(names[k].text, names[i].text) == 0;
        if (!names[i].text[0] && !column->unit.text[0])
            take_name(column, cells[i]);
        else if (alike > 1 && table->is_of_cells)
            column->name = label_format("%.30s: %.60s", label_of(cells[i]).text, names[i].text);
    }
    free(names);
    free(cells);
}

/* As in "Time: 100 ms, Vc=2.35V", which a sketch prints on every line. */
static void take_words_in_row(Table *table, Slice line)
{
    size_t count;
    Slice *cells = split_heading(table, line, &count);
    for (size_t i = 0; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        const Cell cell = cell_read(cells[i], table->dialect.mark);
        if (cell.kind != CELL_NUMBER)
            continue;
        const bool word_before =
            i > 0 && (slice_ends(cells[i - 1], ":") || slice_ends(cells[i - 1], "="));
        if (!column->name.text[0] && (cell.label.at || word_before))
            take_name(column,
                      cell.label.at ? cell.label : (Slice){cells[i - 1].at, cells[i - 1].end - 1});
        if (cell.unit != UNIT_NONE && !column->unit.text[0])
            column->unit = label_format("%s", unit_symbol(cell.unit));
        if (!column->unit.text[0] && i + 1 < table->column_count && is_time_or_volts(cells[i + 1]))
            column_take_unit(column, cells[i + 1]);
    }
    free(cells);
}

/* A line with numbers just above the rows may be a row that is damaged. It is not lost in silence.
 */
static void note_damaged_rows(Table *table, size_t first)
{
    for (size_t index = first; index < table->first_row; index++) {
        const Slice line = table->lines.items[index];
        size_t count;
        Slice *cells = split_heading(table, line, &count);
        bool numbers = false;
        for (size_t i = 0; i < table->column_count; i++)
            numbers |= table->columns[i].in_rows && cell_read(cells[i], 0).kind == CELL_NUMBER;
        const bool keyed = table->keys_in_margin && !slice_is_empty(cells[0]);
        free(cells);
        if (numbers && !keyed && line_uncommented(line, table->dialect).at == line.at)
            skip_count_add(&table->text_lines, index + 1);
    }
}

void table_read_heading(Table *table)
{
    size_t unit_count = 0; /* of the cells in a row of units, once that is found */
    size_t passed = 0;
    size_t below = table->first_row <= 2 ? 0 : table->first_row; /* the line after the heading */
    for (size_t index = table->first_row; index-- > 0 && passed < HEADING_REACH;) {
        const Slice line = table->lines.items[index];
        if (line_is_blank(line, table->dialect))
            continue;
        size_t count;
        Slice *cells = split_heading(table, line, &count);
        const HeadingKind kind =
            count + 1 < unit_count ? HEADING_NONE : judge(table, cells, count, unit_count > 0);
        if (kind != HEADING_NONE)
            take_heading(table, cells, kind);
        if (kind != HEADING_NONE && unit_count == 0)
            below = index + 1;
        free(cells);
        const bool is_comment = line_uncommented(line, table->dialect).at != line.at;
        if (kind == HEADING_NAMES && index > 0)
            take_upper_heading(table, table->lines.items[index - 1]);
        if (kind == HEADING_NAMES || unit_count > 0 || (kind == HEADING_NONE && is_comment))
            break;
        unit_count = kind == HEADING_UNITS ? count : 0;
        passed += kind == HEADING_NONE;
    }
    note_damaged_rows(table, below);
    take_words_in_row(table, table->lines.items[table->first_row]);
}
