#include "formats/table/cell.h"

#include "formats/table/stamp.h"

static bool begins_with_spreadsheet_error(Slice text)
{
    static const char *const errors[] = {"#N/A",  "#NUM!",  "#DIV/0!", "#VALUE!",
                                         "#REF!", "#NAME?", "#NULL!"};
    for (size_t i = 0; i < COUNT_OF(errors); i++)
        if (slice_starts(text, errors[i]))
            return true;
    return false;
}

/* The Arduino IDE can put "12:34:56.789 -> " before each line. That is a cell of its own. */
static bool take_monitor_stamp(Cells *cells, Slice *cell)
{
    const size_t length = strlen("12:34:56.789");
    const char *at = cells->rest.at;
    if (slice_length(cells->rest) < length + 3 || at[2] != ':' ||
        memcmp(at + length, " ->", 3) != 0)
        return false;
    *cell = (Slice){at, at + length};
    cells->rest.at += length + 3;
    return true;
}

/* A row printed for pasting into a program, such as "(0, 1.5)," or "[[0, 1.5],". */
static void unwrap_tuple(Slice *line)
{
    Slice inside = *line;
    bool opened = false;
    for (; inside.at < inside.end && *inside.at && strchr("([{ ", *inside.at); inside.at++)
        opened |= *inside.at != ' ';
    if (!opened || slice_is_empty(inside) || !(is_digit(*inside.at) || *inside.at == '-'))
        return;
    bool closed = false;
    for (; inside.at < inside.end && inside.end[-1] && strchr(")]},; ", inside.end[-1]);
         inside.end--)
        closed |= strchr(")]}", inside.end[-1]) != NULL;
    if (closed && !memchr(inside.at, ']', slice_length(inside)) &&
        !memchr(inside.at, ')', slice_length(inside)))
        *line = inside;
}

/* Where the quotation that opens at `at` closes; NULL if it does not. */
static const char *closing_quote(const char *at, const char *end)
{
    for (at++; (at = memchr(at, '"', (size_t)(end - at))); at += 2)
        if (at + 1 == end || at[1] != '"')
            return at;
    return NULL;
}

static bool separates(char c, char separator)
{
    return c == separator || (separator == ' ' && is_space(c));
}

bool cells_next(Cells *cells, Slice *cell)
{
    const bool first = !cells->begun;
    cells->begun = true;
    if (first && take_monitor_stamp(cells, cell)) {
        unwrap_tuple(&cells->rest);
        return true;
    }
    if (first)
        unwrap_tuple(&cells->rest);

    const char separator = cells->separator;
    const char *at = cells->rest.at;
    const char *end = cells->rest.end;
    while (at < end && is_space(*at) && (*at != separator || separator == ' '))
        at++;
    if (cells->done || (separator == ' ' && at == end))
        return false;

    const char *quote = at < end && *at == '"' ? closing_quote(at, end) : NULL;
    const char *stop = quote ? quote : at;
    while (stop < end && !separates(*stop, separator))
        stop++;
    const bool quoted = quote && slice_is_empty(slice_trim((Slice){quote + 1, stop}));
    *cell = slice_trim(quoted ? (Slice){at + 1, quote} : (Slice){at, stop});
    cells->done = stop == end;
    cells->rest.at = stop + (stop < end);
    return true;
}

Slice cell_at(Slice line, Dialect dialect, size_t index)
{
    Slice cell;
    for (Cells cells = cells_of(line, dialect); cells_next(&cells, &cell); index--)
        if (index == 0)
            return cell;
    return (Slice){line.end, line.end};
}

bool line_is_blank(Slice line, Dialect dialect)
{
    Slice cell;
    for (Cells cells = cells_of(line, dialect); cells_next(&cells, &cell);)
        if (!slice_is_empty(cell))
            return false;
    return true;
}

Slice line_uncommented(Slice line, Dialect dialect)
{
    /* A spreadsheet's errors, such as #N/A, and a column headed "#" are not comments. */
    const bool lone =
        slice_length(line) > 1 && line.at[1] == dialect.separator && line.at[1] != ' ';
    if (!lone && !begins_with_spreadsheet_error(line))
        (void)(slice_skip(&line, "#") || slice_skip(&line, "%") || slice_skip(&line, "//") ||
               (dialect.separator != ';' && slice_skip(&line, ";")));
    return line;
}

static size_t count_digits(const char *at, const char *end)
{
    size_t count = 0;
    while (at + count < end && is_digit(at[count]))
        count++;
    return count;
}

/* The length of a mark that groups thousands at `at`, or 0. */
static size_t group_mark(const char *at, const char *end, char other_mark)
{
    static const char *const marks[] = {"'", "\u00a0", "\u202f", "\u2019"};
    size_t length = at < end && *at == other_mark;
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (slice_starts((Slice){at, end}, marks[i]))
            length = strlen(marks[i]);
    return length > 0 && count_digits(at + length, end) == 3 ? length : 0;
}

/* Reads a number from the start of `text`, whose thousands may be grouped, and steps over it. */
static bool scan_number(Slice *text, char mark, Cell *cell)
{
    Slice rest = *text;
    if (!decimal_scan(&rest, '\n', &cell->number)) /* as far as any mark */
        rest = *text;
    const bool could_be_thousands = cell->number.digits > 0 && cell->number.digits < 1000 &&
                                    cell->number.exponent == 0 && rest.at - text->at <= 4;
    uint64_t whole = cell->number.digits;
    const char *last_group = text->at;
    for (size_t length; could_be_thousands && whole < UINT64_C(1000000000000000) &&
                        (length = group_mark(rest.at, rest.end, mark == '.' ? ',' : '.'));) {
        last_group = rest.at + length;
        rest.at = last_group + 3;
        for (const char *digit = last_group; digit < rest.at; digit++)
            whole = whole * 10 + (uint64_t)(*digit - '0');
    }
    const bool marked = rest.at < rest.end && *rest.at == mark;
    if (last_group == text->at) {
        if (!decimal_scan(text, mark, &cell->number))
            return false;
        cell->doubtful = marked && could_be_thousands && text->at == rest.at + 4;
    } else {
        const int decimals = marked ? (int)count_digits(rest.at + 1, rest.end) : 0;
        const Label plain =
            label_format("%s%llu%.*s", cell->number.negative ? "-" : "", (unsigned long long)whole,
                         (int)fewer((size_t)decimals + marked, 40), rest.at);
        decimal_scan(&(Slice){plain.text, plain.text + strlen(plain.text)}, mark, &cell->number);
        text->at = rest.at + marked + decimals;
    }
    cell->mark = (char)(marked || memchr(rest.at, mark, (size_t)(text->at - rest.at)) ? mark : 0);
    return mark == '.' || text->at[-1] != mark;
}

/* Only the units that a capture has are taken, so that a byte such as "2F" stays text. */
static bool read_suffix(Slice text, Cell *cell)
{
    int exponent = 0;
    if (slice_starts(text, "millis") ||
        slice_starts(text, "micros")) /* a heading, after a row that was cut off */
        return false;
    text = slice_trim(text);
    if (slice_is_empty(text))
        return true;
    if (!unit_parse(text, &cell->unit, &exponent) || cell->unit == UNIT_FARAD ||
        cell->unit == UNIT_HENRY || cell->unit == UNIT_OHM || (slice_is(text, "A") && !cell->mark))
        return false;
    cell->number.exponent += exponent;
    return true;
}

static bool read_number(Slice text, char mark, Cell *cell)
{
    *cell = (Cell){.kind = CELL_NUMBER};
    if (is_letter(*text.at)) {
        const char *sign = text.at;
        while (sign < text.end && *sign != ':' && *sign != '=')
            sign++;
        if (sign == text.end)
            return false;
        cell->label = slice_trim((Slice){text.at, sign});
        text = slice_trim((Slice){sign + 1, text.end});
    }
    return scan_number(&text, mark, cell) && read_suffix(text, cell);
}

static bool is_missing_mark(Slice text)
{
    static const char *const marks[] = {
        "\u221e", "inf",  "infinity", "nan",       "n/a",    "na", "ovf",
        "ol",     "over", "overload", "overrange", "null",   "",   "-",
        "--",     "?",    "1.#inf",   "1.#qnan",   "1.#ind",
    };
    (void)(slice_skip(&text, "-") || slice_skip(&text, "+") || slice_skip(&text, "\u2212"));
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (slice_is(text, marks[i]))
            return true;
    return false;
}

Cell cell_read(Slice text, char mark)
{
    Cell cell = {.kind = CELL_BLANK};
    if (slice_is_empty(text))
        return cell;
    /* With the mark undecided, try first the one that comes last, as a decimal mark would. */
    char likelier = '.';
    for (const char *at = text.at; at < text.end; at++)
        if (*at == '.' || *at == ',')
            likelier = *at;
    if (read_number(text, (char)(mark ? mark : likelier), &cell) ||
        (!mark && read_number(text, likelier == '.' ? ',' : '.', &cell)))
        return cell;

    cell = (Cell){.kind = CELL_TEXT, .number.exponent = -9};
    if (stamp_parse(text, &cell.number.digits, &cell.doubtful))
        cell.kind = CELL_STAMP;
    else if (slice_is(text, "X") || slice_is(text, "Z"))
        cell.kind = CELL_UNKNOWN;
    else if (is_missing_mark(text) || begins_with_spreadsheet_error(text))
        cell.kind = CELL_MISSING;
    return cell;
}
