#include "formats/table/row.h"

#include "formats/table/stamp.h"

/* SCPI instruments write 9.9E37 for a sample that is over range. */
#define OVER_RANGE 9e37

static inline void set_number(ParsedCell *entry, Decimal number, int exponent, double factor)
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

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* The first character is the lowest byte, on any processor. Compilers make this one load. */
static inline uint64_t load_word(const char *at)
{
    const unsigned char *b = (const unsigned char *)at;
    return b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

/* Eight digits, one to a byte, are joined into pairs, then fours, then one number. */
static inline uint64_t join_digits(uint64_t word)
{
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000ffff0000ffff);
    return (word * 10000 + (word >> 32)) & UINT32_MAX;
}

/* The same as scan_digits, but first trying for as many as there were last time, all at once. An
 * instrument writes every row alike, so that is nearly always right. */
static inline const char *scan_decimals(const char *at, uint64_t *digits, unsigned *expected)
{
    static const uint64_t powers[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    const uint64_t word = (load_word(at) ^ EACH_BYTE('0')) << (64 - 8 * *expected);
    const bool all_digits = (((word + EACH_BYTE(0x80 - 10)) | word) & EACH_BYTE(0x80)) == 0;
    const char *end = at;
    if (all_digits) {
        *digits = *digits * powers[*expected] + join_digits(word);
        end += *expected;
        if (!is_digit(*end))
            return end;
    }
    end = scan_digits(end, digits);
    *expected = (unsigned)clamp((double)(end - at), 1, 8);
    return end;
}

static inline const char *scan_exponent(const char *at, int *exponent)
{
    const int negative = *at == '-';
    uint64_t size = 0;
    if (negative || *at == '+') {
        at++;
        if (is_digit(at[0]) && is_digit(at[1]) && !is_digit(at[2])) { /* the usual form */
            *exponent += (1 - 2 * negative) * (10 * (at[0] - '0') + at[1] - '0');
            return at + 2;
        }
    }
    const char *end = scan_digits(at, &size);
    *exponent += (1 - 2 * negative) * (int)(size & 0xffff);
    return end == at || end - at > 4 ? NULL : end;
}

/* Zeros before the first figure take no room in the digits. */
static bool fits_digits(const char *first, const char *end)
{
    const bool short_enough = end - first < 100;
    while (first < end && (*first == '0' || !is_digit(*first)))
        first++;
    return short_enough && end - first <= 19;
}

static inline const char *scan_plain_number(const char *at, TableColumn *column, Decimal *number)
{
    *number = (Decimal){.negative = *at == '-'};
    at += number->negative | (*at == '+');
    const char *first = at;
    if (!is_digit(*at))
        return NULL;
    number->digits = (uint64_t)(*at++ - '0');
    if (*at != column->mark)
        at = scan_digits(at, &number->digits);
    if (*at == column->mark) {
        const char *fraction = at + 1;
        at = scan_decimals(fraction, &number->digits, &column->decimals);
        number->exponent = (int)(fraction - at);
    }
    if (at - first > 19 && !fits_digits(first, at))
        return NULL;
    return (*at | 0x20) == 'e' ? scan_exponent(at + 1, &number->exponent) : at;
}

static inline bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

/* The NUL after the unread text is no digit, separator or ending, so it stops the scan. */
const char *row_scan_plain(Table *table, const char *at, ParsedCell *entries)
{
    const char separator = table->dialect.separator;
    TableColumn *end = table->columns + table->column_count;
    for (TableColumn *column = table->columns; column < end; column++, entries++) {
        while (*at == ' ')
            at++;
        Decimal number;
        const char *after = scan_plain_number(at, column, &number);
        if (after) {
            set_number(entries, number, column->exponent, column->factor);
            at = after;
        } else { /* unless the cell is blank, what follows refuses it */
            entries->kind = CELL_BLANK;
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
static void set_stamp(ParsedCell *entry, TableColumn *column, uint64_t stamp)
{
    if (column->last_stamp == 0)
        column->first_stamp = stamp;
    if (stamp < STAMP_DAY && column->last_stamp > stamp)
        stamp += (column->last_stamp - stamp + STAMP_DAY / 2) / STAMP_DAY * STAMP_DAY;
    column->last_stamp = stamp + (stamp == 0);
    const bool early = stamp < column->first_stamp;
    const uint64_t gap = early ? column->first_stamp - stamp : stamp - column->first_stamp;
    /* With no trailing zeros, it shows how finely the stamps were written. */
    Decimal seconds = {gap, -9, early};
    for (; seconds.exponent < 0 && seconds.digits % 10 == 0; seconds.exponent++)
        seconds.digits /= 10;
    set_number(entry, seconds, 0, column->stats.short_stamps ? column->factor : 1);
}

static void scan_cell(ParsedCell *entry, TableColumn *column, Cell cell)
{
    const bool own_unit = cell.unit != UNIT_NONE;
    const bool stamped = column->stats.stamps > 0;
    entry->kind = cell.kind;
    if (cell.kind == CELL_STAMP && stamped)
        set_stamp(entry, column, cell.number.digits);
    else if (cell.kind == CELL_STAMP ||
             (cell.kind == CELL_NUMBER &&
              (stamped || (own_unit && !column_has_unit(column, unit_symbol(cell.unit))))))
        entry->kind = CELL_TEXT;
    else if (cell.kind == CELL_NUMBER)
        set_number(entry, cell.number, own_unit ? 0 : column->exponent, column->factor);
}

/* A line of text is one whose first cell of any use holds words, a serial monitor's stamp aside. */
bool row_scan(Table *table, Slice line, ParsedCell *entries)
{
    bool begun = false;
    Slice text;
    Cells cells = cells_of(line, table->dialect);
    for (size_t i = 0; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        entries[i].kind = CELL_BLANK;
        if (!cells_next(&cells, &text) || (column->role == ROLE_NONE && !column->label.text[0]))
            continue;
        const Cell cell = cell_read(text, column->mark);
        if (column_label_differs(column, text, cell) && column->label.text[0])
            return false;
        if (column->role == ROLE_NONE)
            continue;
        scan_cell(&entries[i], column,
                  column_label_differs(column, text, cell) ? (Cell){.kind = CELL_TEXT} : cell);
        if (entries[i].kind == CELL_TEXT && !begun)
            return false;
        begun |= entries[i].kind != CELL_BLANK && cell.kind != CELL_STAMP;
    }
    /* Two rows run together, as when a serial line drops a byte, have too many numbers. */
    while (cells_next(&cells, &text))
        if (cell_read(text, table->dialect.mark).kind == CELL_NUMBER)
            return false;
    return line_uncommented(line, table->dialect).at == line.at;
}
