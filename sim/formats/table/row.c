#include "formats/table/row.h"

#include "formats/table/stamp.h"

/* SCPI instruments write 9.9E37 for a sample that is over range. */
#define OVER_RANGE 9e37

static inline void set_number(Entry *entry, Decimal number, int exponent, double factor)
{
    /* The sign of noise cannot be predicted, so it gets no branch. */
    static const double signs[] = {1, -1};
    const double size = decimal_value((Decimal){number.digits, number.exponent + exponent, false});
    entry->kind = size < OVER_RANGE ? CELL_NUMBER : CELL_MISSING;
    entry->exponent = number.exponent;
    entry->digits = number.digits;
    entry->value = size * factor * signs[number.negative];
}

static inline const char *scan_digits(const char *at, uint64_t *digits)
{
    for (unsigned digit; (digit = (unsigned char)*at - (unsigned)'0') <= 9; at++)
        *digits = *digits * 10 + digit;
    return at;
}

/* The same, but taking four at a time while it can, as bytes of one word. */
static inline const char *scan_many_digits(const char *at, uint64_t *digits)
{
    for (;; at += 4) {
        const unsigned char *bytes = (const unsigned char *)at;
        const uint32_t word = (bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
                               (uint32_t)bytes[3] << 24) ^
                              0x30303030;
        if (((word + 0x76767676) | word) & 0x80808080) /* one of them is over 9 */
            return scan_digits(at, digits);
        const uint32_t pairs = (word * 10 + (word >> 8)) & 0x00ff00ff;
        *digits = *digits * 10000 + ((pairs * 100 + (pairs >> 16)) & 0xffff);
    }
}

static inline const char *scan_plain_number(const char *at, char mark, Decimal *number)
{
    *number = (Decimal){.negative = *at == '-'};
    at += number->negative + (*at == '+');
    const char *first = at;
    at = scan_digits(at, &number->digits);
    ptrdiff_t figures = at - first;
    if (*at == mark) {
        const char *fraction = at + 1;
        at = scan_many_digits(fraction, &number->digits);
        number->exponent = (int)(fraction - at);
        figures += at - fraction;
    }
    /* Zeros before the first figure take no room. */
    for (; figures > 19 && (*first == '0' || *first == mark); first++)
        figures -= *first == '0';
    if (figures == 0 || figures > 19 || number->exponent < -1000)
        return NULL;
    if (*at != 'e' && *at != 'E')
        return at;
    const int negative = at[1] == '-';
    uint64_t exponent = 0;
    if ((negative || at[1] == '+') && is_digit(at[2]) && is_digit(at[3]) && !is_digit(at[4])) {
        number->exponent +=
            (1 - 2 * negative) * (10 * (at[2] - '0') + at[3] - '0'); /* the usual form */
        return at + 4;
    }
    first = at + 1 + negative + (at[1] == '+');
    at = scan_digits(first, &exponent);
    if (at == first || at - first > 4)
        return NULL;
    number->exponent += (1 - 2 * negative) * (int)exponent;
    return at;
}

static inline bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

/* The NUL after the unread text is no digit, separator or ending, so it stops the scan. */
const char *row_scan_plain(const Table *table, const char *at, Entry *entries)
{
    const char separator = table->dialect.separator;
    const size_t count = table->column_count;
    const TableColumn *columns = table->columns;
    for (size_t i = 0; i < count; i++) {
        while (*at == ' ')
            at++;
        if (*at == separator || ends_line(*at)) {
            entries[i].kind = CELL_BLANK;
        } else {
            Decimal number;
            at = scan_plain_number(at, columns[i].mark, &number);
            if (!at)
                return NULL;
            set_number(&entries[i], number, columns[i].exponent, columns[i].factor);
        }
        if (*at == separator)
            at++;
        else if (!ends_line(*at))
            return NULL;
    }
    while (*at == ' ')
        at++;
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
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

/* A line of text is one whose first cell of any use holds words. */
bool row_scan(Table *table, Slice line, Entry *entries)
{
    bool begun = false;
    Slice text;
    Cells cells = cells_of(line, table->dialect);
    for (size_t i = 0; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        entries[i].kind = CELL_BLANK;
        if (!cells_next(&cells, &text) || column->role == ROLE_NONE)
            continue;
        scan_cell(&entries[i], column, cell_read(text, column->mark));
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
