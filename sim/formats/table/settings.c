#include "formats/table/settings.h"

enum { LINES_BESIDE_ROWS = 24, SETTINGS_LINE_LIMIT = 200 };

static size_t line_count(const Table *table)
{
    return fewer(fewer(table->first_row + LINES_BESIDE_ROWS, table->lines.count),
                 SETTINGS_LINE_LIMIT);
}

bool settings_mention(const Table *table, const char *text)
{
    for (size_t i = 0; i < line_count(table); i++)
        if (slice_find(table->lines.items[i], text))
            return true;
    return false;
}

/* If the cell begins with the key, gives what follows it there. */
static bool match_key(Slice cell, const char *key, Slice *value)
{
    while (!slice_is_empty(cell) && (is_space(*cell.at) || (*cell.at && strchr("#%;", *cell.at))))
        cell.at++;
    if (!slice_starts(cell, key))
        return false;
    *value = slice_trim((Slice){cell.at + strlen(key), cell.end});
    const bool signed_off = slice_skip(value, ":") || slice_skip(value, "=");
    *value = slice_trim(*value);
    return signed_off || slice_is_empty(*value);
}

Setting settings_find(const Table *table, const char *key, size_t nth)
{
    Setting found = {.value = slice_of("")};
    Dialect dialect = table->dialect;
    if (dialect.separator == ' ') /* keys have spaces of their own */
        dialect.separator = '\t';
    for (size_t i = 0; i < line_count(table); i++) {
        Slice cell;
        Slice value;
        for (Cells cells = cells_of(table->lines.items[i], dialect); cells_next(&cells, &cell);) {
            if (!match_key(cell, key, &value))
                continue;
            if (slice_is_empty(value))
                cells_next(&cells, &value);
            found = (Setting){table->lines.items[i], value};
            if (nth-- == 0)
                return found;
        }
    }
    return found;
}

double settings_number(const Table *table, const char *key, size_t nth)
{
    /* Units come as "0.40uS", "2000000(uV)" and "1 GSa/s". */
    char *text = slice_decode(settings_find(table, key, nth).value);
    for (char *bracket = text; (bracket = strpbrk(bracket, "()"));)
        *bracket = ' ';
    Slice value = slice_trim(slice_of(text));
    static const char *const rates[] = {"Sa/s", "S/s", "sps"};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (slice_ends(value, rates[i]))
            value.end -= strlen(rates[i]);
    const Cell cell = cell_read(slice_trim(value), 0);
    free(text);
    return cell.kind == CELL_NUMBER ? decimal_value(cell.number) : NAN;
}
