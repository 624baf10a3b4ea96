#include "formats/read/sheet.h"

#include "base/number.h"
#include "formats/read/workbook_part.h"

enum {
    SHEET_SIZE_LIMIT = 1 << 30, /* a million rows of 25 columns */
    ROW_LIMIT = 1 << 20,        /* Excel's own */
    COLUMN_LIMIT = 1024,        /* the table reader's; cells further right are left out */
    CELL_LIMIT = 200,           /* bytes that are kept: more than any number or heading has */
    DAY = 86400,
};

typedef struct {
    const SheetShared *shared;
    const Progress *progress;
    WorkbookPart part;
    TextBuffer lines; /* made, and not yet handed out */
    size_t row;       /* the last one begun, from 1 */
    size_t tabs;      /* written in that row */

    size_t column; /* of the cell that is open, from 1 */
    char type;     /* 'n' for a number, 's' for a shared string, and anything else for text */
    CellStyle style;
    bool in_value, in_phonetic, has_formula;
    char value[CELL_LIMIT + 1];
    size_t length;

    size_t values[COLUMN_LIMIT], formulas[COLUMN_LIMIT];
    double first_day; /* times count from this, so that they keep their digits */
    bool has_first_day;
} Sheet;

static void emit(Sheet *sheet, char c, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ARRAY_APPEND(&sheet->lines, c);
}

/* Saturates, so that a huge number stays out of range. */
static size_t whole_number(const char *digits)
{
    size_t number = 0;
    for (; is_digit(*digits) && number < UINT32_MAX; digits++)
        number = 10 * number + (size_t)(*digits - '0');
    return number;
}

static void open_row(Sheet *sheet, const char **attributes)
{
    const size_t stated = whole_number(xml_attribute(attributes, "r"));
    const size_t row = stated > 0 ? stated : sheet->row + 1;
    if (row <= sheet->row || row > ROW_LIMIT) {
        xml_refuse(&sheet->part.xml, "its rows are out of order, or over 1,048,576");
        return;
    }
    emit(sheet, '\n', row - sheet->row - 1);
    sheet->row = row;
    sheet->tabs = sheet->column = 0;
}

static void open_cell(Sheet *sheet, const char **attributes)
{
    size_t column = 0;
    sheet->type = 'n';
    sheet->style = STYLE_NUMBER;
    sheet->has_formula = false;
    sheet->length = 0;
    for (; *attributes; attributes += 2) {
        const char *value = attributes[1];
        const char name = (char)(attributes[0][1] ? 0 : attributes[0][0]);
        for (const char *at = value; name == 'r' && is_letter(*at) && column <= COLUMN_LIMIT; at++)
            column = 26 * column + (size_t)(*at & 0x1f);
        if (name == 't')
            sheet->type = (char)(value[0] && !value[1] ? value[0] : 't');
        if (name == 's' && whole_number(value) < sheet->shared->styles.count)
            sheet->style = (CellStyle)sheet->shared->styles.items[whole_number(value)];
    }
    sheet->column = column > 0 ? column : sheet->column + 1;
}

/* With no seconds in its format, "0:05" goes on as it was typed, since it may mean either. */
static Label time_text(Sheet *sheet, double days)
{
    const double minutes = round(days * DAY / 60);
    if (sheet->style == STYLE_TIME_IN_MINUTES && days >= 0 && minutes < 1000 * 60)
        return label_format("%.0f:%02.0f", floor(minutes / 60), fmod(minutes, 60));
    if (!sheet->has_first_day)
        sheet->first_day = days < 1 ? 0 : days;
    sheet->has_first_day = true;
    /* A date's double is good to a microsecond, but spreadsheets keep only milliseconds. */
    return label_format("%.3fs", (days - sheet->first_day) * DAY);
}

static void close_cell(Sheet *sheet)
{
    const SheetShared *shared = sheet->shared;
    Slice text = {sheet->value, sheet->value + sheet->length};
    Label time;
    double days;
    if (sheet->length == 0 || sheet->column > COLUMN_LIMIT)
        return;
    sheet->value[sheet->length] = '\0';
    if (sheet->column <= sheet->tabs ||
        (sheet->type == 's' && whole_number(sheet->value) >= shared->string_ends.count)) {
        xml_refuse(&sheet->part.xml, "a cell is out of order, or its text is missing");
        return;
    }
    if (sheet->type == 's') {
        const size_t index = whole_number(sheet->value);
        const char *strings = text_slice(&shared->strings).at;
        text.at = strings + (index > 0 ? shared->string_ends.items[index - 1] : 0);
        text.end = text.at + fewer((size_t)(strings + shared->string_ends.items[index] - text.at),
                                   CELL_LIMIT);
    } else if (sheet->type == 'n' && sheet->style != STYLE_NUMBER &&
               number_parse(text, '.', &days)) {
        time = time_text(sheet, days);
        text = slice_of(time.text);
    }

    emit(sheet, '\t', sheet->column - 1 - sheet->tabs);
    sheet->tabs = sheet->column - 1;
    const size_t start = sheet->lines.count;
    if (!text_append(&sheet->lines, text))
        memory_exhausted();
    for (char *at = sheet->lines.items + start; at < sheet->lines.items + sheet->lines.count; at++)
        if ((unsigned char)*at < ' ' ||
            *at == '"') /* which would end the cell, or join it to the next */
            *at = ' ';
    sheet->values[sheet->column - 1]++;
    sheet->formulas[sheet->column - 1] += sheet->has_formula;
}

static void on_open(Xml *xml, const char *name, const char **attributes)
{
    Sheet *sheet = xml->context;
    const char letter = (char)(name[1] ? 0 : name[0]);
    sheet->in_value = (letter == 'v' || letter == 't') && !sheet->in_phonetic;
    sheet->has_formula |= letter == 'f';
    if (letter == 'c')
        open_cell(sheet, attributes);
    else if (!letter && strcmp(name, "row") == 0)
        open_row(sheet, attributes);
    else if (!letter && strcmp(name, "rPh") == 0)
        sheet->in_phonetic = true;
}

static void on_close(Xml *xml, const char *name)
{
    Sheet *sheet = xml->context;
    sheet->in_value = false;
    if (name[0] == 'c' && !name[1])
        close_cell(sheet);
    else if (name[0] == 'r' && strcmp(name, "row") == 0)
        emit(sheet, '\n', 1);
    else if (name[0] == 'r' && strcmp(name, "rPh") == 0)
        sheet->in_phonetic = false;
}

static void on_text(Xml *xml, Slice text)
{
    Sheet *sheet = xml->context;
    const size_t count =
        sheet->in_value ? fewer(slice_length(text), CELL_LIMIT - sheet->length) : 0;
    memcpy(sheet->value + sheet->length, text.at, count);
    sheet->length += count;
}

static bool give_lines(void *context, char *into, size_t room, size_t *size, Error *error)
{
    Sheet *sheet = context;
    WorkbookPart *part = &sheet->part;
    while (sheet->lines.count < room && !part->ended)
        if (!workbook_part_step(part, error) ||
            !progress_report(sheet->progress, "reading",
                             (double)part->unpacked / (double)part->size, error))
            return false;
    *size = fewer(sheet->lines.count, room);
    if (*size > 0) {
        memcpy(into, sheet->lines.items, *size);
        sheet->lines.count -= *size;
        memmove(sheet->lines.items, sheet->lines.items + *size, sheet->lines.count);
    }
    return true;
}

static bool read_table(Sheet *sheet, const ReadOptions *options, Capture *capture, bool *damaged,
                       Error *error)
{
    Input input;
    if (!input_open_stream(&input, "the sheet", (InputStream){give_lines, sheet}, NULL, error))
        return false;
    const bool read = slice_is_empty(slice_trim(input.unread))
                          ? FAIL(error, "it is empty; choose another with --sheet")
                          : table_read_cells(&input, options, capture, error);
    *damaged = !input_check(&input, error);
    input_close(&input);
    for (size_t i = 0; i < capture->channels.count; i++) {
        Channel *channel = &capture->channels.items[i];
        channel->is_formula = 2 * sheet->formulas[channel->column] > sheet->values[channel->column];
    }
    return read && !*damaged;
}

bool sheet_read(zip_t *zip, const char *part, const SheetShared *shared, const ReadOptions *options,
                const Progress *progress, Capture *capture, bool *damaged, Error *error)
{
    Sheet *sheet = NEW(Sheet);
    sheet->shared = shared;
    sheet->progress = progress;
    *damaged = true;
    bool read = workbook_part_open(&sheet->part, zip, part, SHEET_SIZE_LIMIT,
                                   (XmlHandlers){on_open, on_close, on_text}, sheet, error);
    if (read) {
        read = read_table(sheet, options, capture, damaged, error);
        workbook_part_close(&sheet->part);
    }
    free(sheet->lines.items);
    free(sheet);
    return read;
}
