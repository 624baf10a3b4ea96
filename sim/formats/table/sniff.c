/* Finding the table in the start of a file, with no knowledge of who wrote it. */

#include "formats/table/table.h"

enum { SNIFFED_LINES = 4000, DIALECT_LINES = 200 };

/* A line that begins with words is more likely a setting than a row. */
#define WORDY_WEIGHT 0.1

/* A space finds a few more numbers than the true separator does, in the words above the rows. */
#define CLEARLY_BETTER 1.15

static bool is_comment(Slice line, Dialect dialect)
{
    return line_uncommented(line, dialect).at != line.at;
}

/* How much of the last lines this separator turns into numbers. */
static double score_separator(const Table *table, Dialect dialect)
{
    double score = 0;
    for (size_t i = table->lines.count - fewer(table->lines.count, DIALECT_LINES);
         i < table->lines.count; i++) {
        double weight = slice_starts(table->lines.items[i], "; ") ? 0 : 1; /* a comment */
        Slice text;
        Cells cells = cells_of(table->lines.items[i], dialect);
        for (size_t column = 0; cells_next(&cells, &text); column++) {
            const CellKind kind = cell_read(text, dialect.mark).kind;
            if (kind == CELL_TEXT && column == 0)
                weight *= WORDY_WEIGHT;
            if (kind == CELL_NUMBER || kind == CELL_STAMP)
                score += weight * (double)(slice_length(text) + 2);
        }
    }
    return score;
}

static void choose_separator(Table *table)
{
    double best = -1;
    for (const char *candidate = table->is_of_cells ? "\t" : ",;\t| "; *candidate; candidate++) {
        /* With a decimal comma, "1,5" is one number, whatever else it could be. */
        const bool last_resort = *candidate == ',' && table->options->mark == ',';
        const Dialect dialect = {*candidate, table->options->mark};
        const double score = score_separator(table, dialect) * (last_resort ? 0.6 : 1);
        if (score > (*candidate == ' ' ? CLEARLY_BETTER : 1) * best) {
            best = score;
            table->dialect = dialect;
        }
    }
}

/* The pattern of numbers and words in a line. */
typedef struct {
    uint64_t pattern;
    double weight;
} LinePattern;

static bool holds_value(CellKind kind)
{
    return kind != CELL_BLANK && kind != CELL_TEXT;
}

static LinePattern pattern_of(Slice line, Dialect dialect)
{
    LinePattern found = {0, 0};
    double weight = is_comment(line, dialect) ? 0 : 1;
    Slice text;
    Cells cells = cells_of(line, dialect);
    for (uint64_t column = 1; cells_next(&cells, &text); column++) {
        const Cell cell = cell_read(text, dialect.mark);
        const uint64_t class = cell.kind == CELL_TEXT ? 1 : 2U + !cell.label.at;
        if (cell.kind != CELL_BLANK)
            found.pattern = (found.pattern + 4 * column + class) * UINT64_C(0x9e3779b97f4a7c15);
        if (column == 1 && class < 3)
            weight *= WORDY_WEIGHT;
        found.weight += cell.kind == CELL_NUMBER;
    }
    found.weight *= weight;
    return found;
}

/* A line of the shape that accounts for the most numbers; the count of lines if there is none. */
static size_t find_model_row(const Table *table, const LinePattern *patterns)
{
    size_t model = table->lines.count;
    double best = 0;
    for (size_t i = 0; i < table->lines.count; i++) {
        if (i > 0 && patterns[i].pattern == patterns[i - 1].pattern && patterns[i - 1].weight > 0)
            continue;
        double total = 0;
        for (size_t j = i; j < table->lines.count; j++)
            total += patterns[j].pattern == patterns[i].pattern ? patterns[j].weight : 0;
        if (total >= best && patterns[i].weight > 0) {
            best = total;
            model = i;
        }
    }
    return model;
}

static bool make_columns(Table *table, const LinePattern *patterns, size_t model, Error *error)
{
    Slice text;
    for (size_t i = table->is_of_cells ? 0 : model; i < table->lines.count; i++) {
        size_t count = 0;
        for (Cells cells = cells_of(table->lines.items[i], table->dialect);
             cells_next(&cells, &text);)
            count++;
        if (count > table->column_count &&
            (i == model || table->is_of_cells ||
             (patterns[i].weight >= 1 && count <= TABLE_COLUMN_LIMIT)))
            table->column_count = count;
    }
    if (table->column_count > TABLE_COLUMN_LIMIT)
        return FAIL(error,
                    "it has %zu columns, and the limit is %d; export it with one sample a "
                    "line, and only the channels that you need",
                    table->column_count, TABLE_COLUMN_LIMIT);

    table->columns = memory_allocate(table->column_count, sizeof *table->columns);
    Cells cells = cells_of(table->lines.items[model], table->dialect);
    for (size_t i = 0; i < table->column_count; i++) {
        const Cell cell =
            cells_next(&cells, &text) ? cell_read(text, table->dialect.mark) : (Cell){0};
        TableColumn *column = &table->columns[i];
        column->factor = 1;
        column->decimals = 1;
        column->in_rows = holds_value(cell.kind);
        if (cell.kind == CELL_NUMBER && cell.label.at)
            column->label = label_format("%.*s", SLICE_ARGS(cell.label));
        if (cell.kind == CELL_TEXT && table->dialect.separator == ' ' &&
            (slice_ends(text, ":") || slice_ends(text, "=")))
            column->label = label_format("%.*s", SLICE_ARGS(text));
        column->stats.steps = RANGE_EMPTY;
    }
    /* Settings to the left of the rows are beside them only if there is room for a key and value.
     */
    table->keys_in_margin = table->column_count > 1 && table->columns[1].in_rows &&
                            slice_is_empty(cell_at(table->lines.items[model], table->dialect, 0));
    return true;
}

typedef enum { LINE_BLANK, LINE_ROW, LINE_TEXT } LineKind;

static LineKind classify(const Table *table, Slice line)
{
    size_t values = 0;
    size_t words = 0;
    if (line_is_blank(line, table->dialect))
        return LINE_BLANK;
    Slice text;
    Cells cells = cells_of(line, table->dialect);
    for (size_t i = 0; i < table->column_count && cells_next(&cells, &text); i++) {
        const TableColumn *column = &table->columns[i];
        const Cell cell = cell_read(text, column->mark);
        if (!column->in_rows && i == 0 && cell.kind == CELL_TEXT && table->keys_in_margin)
            return LINE_TEXT;
        if (column->label.text[0] && column_label_differs(column, text, cell))
            return LINE_TEXT;
        if (!column->in_rows)
            continue;
        const bool word = cell.kind == CELL_TEXT || column_label_differs(column, text, cell);
        if (word && values == 0)
            return LINE_TEXT;
        words += word;
        values += !word && cell.kind == CELL_NUMBER;
    }
    return values > 0 && values >= words && !is_comment(line, table->dialect) ? LINE_ROW
                                                                              : LINE_TEXT;
}

/* A few settings may pass for rows. The table begins with the first stretch of rows that is long,
 * or has more than one of the model's very shape. */
static size_t find_first_row(const Table *table, const LinePattern *patterns, uint64_t pattern)
{
    size_t longest = 0;
    size_t longest_start = 0;
    size_t start = 0;
    size_t rows = 0;
    size_t alike = 0;
    for (size_t i = 0; i < table->lines.count; i++) {
        const LineKind kind = classify(table, table->lines.items[i]);
        if (kind == LINE_TEXT)
            rows = alike = 0;
        if (kind != LINE_ROW)
            continue;
        if (rows++ == 0)
            start = i;
        alike += patterns[i].pattern == pattern;
        if (rows >= 8 || alike >= 2)
            return start;
        if (rows >= longest) {
            longest = rows;
            longest_start = start;
        }
    }
    return longest_start;
}

/* pandas heads columns that have no names with 0, 1, 2, after a blank for its index. */
static bool numbers_the_columns(const Table *table, size_t index)
{
    if (index + 1 >= table->lines.count)
        return false;
    const Slice line = table->lines.items[index];
    const bool indexed = slice_is_empty(cell_at(line, table->dialect, 0));
    const Cell below = cell_read(cell_at(table->lines.items[index + 1], table->dialect, 0), 0);
    for (size_t i = indexed; i < table->column_count; i++)
        if (!slice_equals(cell_at(line, table->dialect, i), label_format("%zu", i - indexed).text))
            return false;
    return below.kind == CELL_NUMBER && table->column_count > 1 &&
           (indexed || (below.mark && decimal_value(below.number) <= 0));
}

/* "1,234" alone does not show which mark is the decimal one; "0,5" or "1,25" does. */
typedef struct {
    size_t points, commas;
    Slice doubtful;       /* a number with a comma */
    Slice doubtful_point; /* and one with a point */
    bool hundreds;        /* a whole number such as 700, beside which 1.070 is likely 1070 */
} MarkEvidence;

static void weigh(MarkEvidence *evidence, Slice text, Cell cell)
{
    if (cell.kind != CELL_NUMBER)
        return;
    evidence->points += cell.mark == '.' && !cell.doubtful;
    evidence->commas += cell.mark == ',' && !cell.doubtful;
    if (cell.doubtful)
        *(cell.mark == ',' ? &evidence->doubtful : &evidence->doubtful_point) = text;
    evidence->hundreds |= cell.kind == CELL_NUMBER && !cell.mark && cell.number.exponent == 0 &&
                          cell.number.digits >= 100 && cell.number.digits < 1000;
}

/* Where no number shows its mark plainly: one whose mark the separator does not settle either. */
static Slice find_doubt(const Table *table, const MarkEvidence *own)
{
    const char separator = table->dialect.separator;
    for (size_t i = 0; i < table->column_count; i++) {
        if (!table->columns[i].in_rows)
            continue;
        if (own[i].doubtful.at && (separator != ';' || own[i].hundreds))
            return own[i].doubtful;
        if (own[i].doubtful_point.at && separator != ',' && own[i].hundreds)
            return own[i].doubtful_point;
    }
    return (Slice){0};
}

static char mark_shown(const MarkEvidence *evidence, char otherwise)
{
    if (evidence->commas == evidence->points)
        return otherwise;
    return evidence->commas > evidence->points ? ',' : '.';
}

/* Columns may differ: a spreadsheet leaves alone the numbers that it did not take for numbers. */
static bool choose_marks(Table *table, Error *error)
{
    MarkEvidence all = {0};
    MarkEvidence *own = memory_allocate(table->column_count, sizeof *own);
    for (size_t i = table->first_row; i < table->lines.count; i++) {
        Slice text;
        Cells cells = cells_of(table->lines.items[i], table->dialect);
        for (size_t column = 0; column < table->column_count && cells_next(&cells, &text);
             column++) {
            const Cell cell = cell_read(text, 0);
            weigh(&own[column], text, cell);
            if (table->columns[column].in_rows)
                weigh(&all, text, cell);
        }
    }
    /* Semicolons are what a spreadsheet falls back on when the comma is taken. */
    const bool semicolons = table->dialect.separator == ';';
    const char given = table->options->mark;
    const char shown = mark_shown(&all, semicolons && all.doubtful.at ? ',' : '.');
    for (size_t i = 0; i < table->column_count; i++)
        table->columns[i].mark =
            (char)(given ? given
                         : mark_shown(&own[i],
                                      (char)(semicolons && own[i].doubtful.at ? ',' : shown)));
    table->dialect.mark = (char)(given ? given : shown);
    const Slice doubt = find_doubt(table, own);
    free(own);
    return given || (table->is_of_cells && !all.doubtful.at) || all.points + all.commas > 0 ||
           !doubt.at ||
           FAIL(error,
                "the mark in \"%.*s\" could be for decimals or thousands; say which marks the "
                "decimals, with --decimal comma or --decimal point",
                SLICE_ARGS(doubt));
}

static void count_cell(ColumnStats *stats, Slice text, char mark)
{
    const Cell cell = cell_read(text, mark);
    stats->texts += cell.kind == CELL_TEXT;
    const double value = decimal_value(cell.number);
    if (stats->stamps + stats->numbers == 0)
        stats->first = value;
    if (cell.kind == CELL_STAMP) {
        stats->stamps++;
        stats->short_stamps |= cell.doubtful;
        stats->last = value;
    }
    if (cell.kind != CELL_NUMBER)
        return;
    if (stats->numbers++ > 0) {
        stats->rises += value > stats->last;
        stats->falls += value < stats->last;
        stats->counts_up += value == stats->last + 1;
        if (value > stats->last)
            range_include(&stats->steps, value - stats->last);
    }
    stats->fractions += cell.mark || cell.number.exponent < 0;
    stats->padded +=
        !cell.mark && slice_length(text) > 1 && text.at[0] == '0' && is_digit(text.at[1]);
    stats->last = value;
    stats->digest = (stats->digest + cell.number.digits) * UINT64_C(0x9e3779b97f4a7c15) + 1;
}

static void count_rows(Table *table)
{
    for (size_t i = table->first_row; i < table->lines.count; i++) {
        if (classify(table, table->lines.items[i]) != LINE_ROW)
            continue;
        Slice text;
        Cells cells = cells_of(table->lines.items[i], table->dialect);
        for (size_t column = 0; column < table->column_count && cells_next(&cells, &text); column++)
            count_cell(&table->columns[column].stats, text, table->columns[column].mark);
    }
}

static bool split_lines(Table *table, Slice head, bool whole)
{
    while (!slice_is_empty(head) && table->lines.count < SNIFFED_LINES) {
        const char *end = head.end;
        Slice line = slice_cut(&head, '\n');
        if (line.end == end && !whole)
            break;
        line = input_without_ending(line);
        for (const char *noise;
             (noise = memchr(line.at, '\0',
                             slice_length(line)));) /* as a board sends when it is reset */
            line.at = noise + 1;
        if (!ARRAY_PUSH(&table->lines, line))
            return false;
    }
    return true;
}

static bool fail_without_rows(const Table *table, Error *error)
{
    const Slice first = table->lines.items[0];
    const char separator[] = {table->dialect.separator, '\0'};
    const bool is_heading =
        table->lines.count <= 2 && slice_find(first, separator) && !slice_ends(first, separator);
    if (is_heading)
        return FAIL(error,
                    "it has a heading, but no rows of numbers under it; record or export it again");
    return FAIL(error, "it is not a JSON scenario, a VCD or a table of numbers; export the "
                       "waveform's samples as CSV");
}

/* A serial log often begins with a few rows that were left from before the board was reset. Its
 * first number then rises, falls back, and rises for much longer. */
static void skip_stale_rows(Table *table)
{
    enum { MOST_STALE = 40, TIMES_AS_LONG = 4 };
    size_t column = 0;
    while (column + 1 < table->column_count &&
           cell_read(cell_at(table->lines.items[fewer(table->first_row, table->lines.count - 1)],
                             table->dialect, column),
                     0)
                   .kind != CELL_NUMBER)
        column++;

    size_t rows[2] = {0, 0}; /* before the fall, and after it */
    size_t restart = 0;
    double last = -INFINITY;
    double peak = 0;
    for (size_t i = table->first_row; i < table->lines.count && rows[0] <= MOST_STALE; i++) {
        const Cell cell =
            cell_read(cell_at(table->lines.items[i], table->dialect, column), table->dialect.mark);
        if (cell.kind != CELL_NUMBER || classify(table, table->lines.items[i]) != LINE_ROW)
            continue;
        const double value = decimal_value(cell.number);
        if (rows[1] == 1 && value > peak) /* it was one garbled row, and no restart */
            return;
        if (value <= last && restart > 0)
            break;
        if (value < last) {
            restart = i;
            peak = last;
        }
        rows[restart > 0]++;
        last = value;
    }
    if (column + 1 < table->column_count && restart > 0 &&
        rows[1] >= TIMES_AS_LONG * (rows[0] + 1) && !table->is_of_cells) {
        warnings_add(&table->capture->warnings,
                     "time starts afresh on line %zu; the %zu row%s before it %s taken as left "
                     "from before a reset",
                     restart + 1, rows[0], plural(rows[0]), rows[0] == 1 ? "is" : "are");
        table->first_row = restart;
    }
}

static bool check_direction(const Table *table, bool whole, Error *error)
{
    enum { FEWEST_ACROSS = 8, TIMES_AS_WIDE = 2, MOST_LINES = 8 };
    size_t across = 0;
    size_t down = 0;
    for (const TableColumn *column = table->columns; column < table->columns + table->column_count;
         column++) {
        across += column->stats.numbers > 0 &&
                  (column->stats.fractions > 0 || fabs(column->stats.last) > 1);
        down = column->stats.numbers > down ? column->stats.numbers : down;
    }
    return !whole || across < FEWEST_ACROSS || across < TIMES_AS_WIDE * down || down > MOST_LINES ||
           FAIL(error, "its samples run across a row; transpose the table, or export it with one "
                       "sample a line");
}

bool table_sniff(Table *table, Slice head, bool whole, Error *error)
{
    if (!split_lines(table, head, whole))
        return FAIL_MEMORY(error);
    if (table->lines.count == 0)
        return FAIL(error, "its first line is over 256 KiB long; export it with one sample a line");
    choose_separator(table);

    LinePattern *patterns = memory_allocate(table->lines.count, sizeof *patterns);
    for (size_t i = 0; i < table->lines.count; i++)
        patterns[i] = pattern_of(table->lines.items[i], table->dialect);
    const size_t model = find_model_row(table, patterns);
    const bool found = model < table->lines.count ? make_columns(table, patterns, model, error)
                                                  : fail_without_rows(table, error);
    if (found) {
        table->first_row = find_first_row(table, patterns, patterns[model].pattern);
        if (numbers_the_columns(table, table->first_row))
            table->lines.items[table->first_row].end = table->lines.items[table->first_row].at;
        table->first_row += slice_is_empty(table->lines.items[table->first_row]);
        skip_stale_rows(table);
    }
    free(patterns);
    if (!found || !choose_marks(table, error))
        return false;
    count_rows(table);
    return check_direction(table, whole, error);
}
