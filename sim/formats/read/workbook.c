/* An .xlsx workbook: its list of sheets, the strings and styles that they share, and which to read.
 */
#include "base/number.h"
#include "formats/read/archive.h"
#include "formats/read/sheet.h"
#include "formats/read/workbook_part.h"

enum {
    SHEET_LIMIT = 1000,
    INDEX_SIZE_LIMIT = 16 << 20,    /* bytes of the list of sheets, or of the styles */
    STRINGS_SIZE_LIMIT = 128 << 20, /* some three million different strings */
    FORMAT_LIMIT = 1024, /* Excel numbers its custom formats from 164, and allows about 250 */
    FEWEST_SAMPLES = 5,  /* a shorter table is more likely a list of parts */
};

typedef struct {
    Label name, id, part;
    bool hidden;
} SheetEntry;

typedef struct {
    zip_t *zip;
    ARRAY(SheetEntry) sheets; /* in the order of their tabs */
    Label strings_part, styles_part;
    SheetShared shared;
    uint8_t formats[FORMAT_LIMIT]; /* a CellStyle for each number format */
    bool in_text, in_phonetic, in_cell_styles;
} Workbook;

static void on_workbook_tag(Xml *xml, const char *name, const char **attributes)
{
    Workbook *workbook = xml->context;
    if (strcmp(name, "sheet") != 0)
        return;
    if (workbook->sheets.count == SHEET_LIMIT)
        xml_refuse(xml, "it has over 1,000 sheets");
    const SheetEntry sheet = {
        label_format("%s", xml_attribute(attributes, "name")),
        label_format("%s", xml_attribute(attributes, "id")),
        .hidden = slice_ends(slice_of(xml_attribute(attributes, "state")), "hidden")};
    ARRAY_APPEND(&workbook->sheets, sheet);
}

static void on_relationship(Xml *xml, UNUSED const char *name, const char **attributes)
{
    Workbook *workbook = xml->context;
    const Slice type = slice_of(xml_attribute(attributes, "Type"));
    const char *target = xml_attribute(attributes, "Target");
    const Label part =
        *target == '/' ? label_format("%s", target + 1) : label_format("xl/%s", target);
    if (slice_ends(type, "/sharedStrings"))
        workbook->strings_part = part;
    if (slice_ends(type, "/styles"))
        workbook->styles_part = part;
    for (size_t i = 0; slice_ends(type, "/worksheet") && i < workbook->sheets.count; i++)
        if (strcmp(workbook->sheets.items[i].id.text, xml_attribute(attributes, "Id")) == 0)
            workbook->sheets.items[i].part = part;
}

/* A string is all its <t>s joined, but for those that only say how it is pronounced. */
static void on_string_tag(Xml *xml, const char *name, UNUSED const char **attributes)
{
    Workbook *workbook = xml->context;
    workbook->in_phonetic |= strcmp(name, "rPh") == 0;
    workbook->in_text = strcmp(name, "t") == 0 && !workbook->in_phonetic;
}

static void on_string_end(Xml *xml, const char *name)
{
    Workbook *workbook = xml->context;
    workbook->in_text = false;
    workbook->in_phonetic &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "si") == 0)
        ARRAY_APPEND(&workbook->shared.string_ends, (uint32_t)workbook->shared.strings.count);
}

static void on_string_text(Xml *xml, Slice text)
{
    Workbook *workbook = xml->context;
    if (workbook->in_text && !text_append(&workbook->shared.strings, text))
        memory_exhausted();
}

/* From a format such as "mm:ss.0". Letters that are quoted, escaped or name a colour do not count.
 */
static CellStyle style_of_format(const char *code)
{
    bool has_time = false;
    bool has_seconds_or_date = false;
    for (const char *at = code; *at; at++) {
        const bool is_elapsed = *at == '[' && at[1] && strchr("hHmMsS", at[1]) &&
                                strspn(at + 1, "hHmMsS") == strcspn(at + 1, "]");
        const char *end = *at == '"' || (*at == '[' && !is_elapsed)
                              ? strchr(at + 1, *at == '"' ? '"' : ']')
                              : NULL;
        if (end || (strchr("\\_*", *at) && at[1])) {
            at = end ? end : at + 1;
            continue;
        }
        has_time |= strchr("hH", *at) != NULL;
        has_seconds_or_date |= strchr("sSdDyY", *at) != NULL;
    }
    if (has_seconds_or_date && !slice_is(slice_of(code), "Standard"))
        return STYLE_TIME;
    return has_time ? STYLE_TIME_IN_MINUTES : STYLE_NUMBER;
}

static void on_style_tag(Xml *xml, const char *name, const char **attributes)
{
    Workbook *workbook = xml->context;
    double id = 0;
    number_parse(slice_of(xml_attribute(attributes, "numFmtId")), '.', &id);
    uint8_t *format = &workbook->formats[id >= 0 && id < FORMAT_LIMIT ? (size_t)id : 0];
    if (xml->depth == 2)
        workbook->in_cell_styles = strcmp(name, "cellXfs") == 0;
    if (xml->depth == 3 && strcmp(name, "numFmt") == 0 && format != workbook->formats)
        *format = (uint8_t)style_of_format(xml_attribute(attributes, "formatCode"));
    if (xml->depth == 3 && workbook->in_cell_styles)
        ARRAY_APPEND(&workbook->shared.styles, *format);
}

/* ECMA-376 part 1, 18.8.30: the formats that a workbook need not spell out. */
static void note_built_in_formats(Workbook *workbook)
{
    static const uint8_t times[] = {14, 15, 16, 17, 19, 21, 22, 45, 46, 47};
    for (size_t i = 0; i < COUNT_OF(times); i++)
        workbook->formats[times[i]] = STYLE_TIME;
    workbook->formats[18] = workbook->formats[20] = STYLE_TIME_IN_MINUTES;
}

/* A part with no name is one that the workbook does not have. */
static bool parse(Workbook *workbook, const char *name, uint64_t limit, XmlHandlers handlers,
                  Error *error)
{
    WorkbookPart part;
    if (!*name)
        return true;
    if (!workbook_part_open(&part, workbook->zip, name, limit, handlers, workbook, error))
        return false;
    bool fine = true;
    while (fine && !part.ended)
        fine = workbook_part_step(&part, error);
    workbook_part_close(&part);
    return fine;
}

static Error list_sheets(const Workbook *workbook)
{
    enum { LISTED = 12 };
    Error list = {""};
    const size_t count = fewer(workbook->sheets.count, LISTED);
    for (size_t i = 0; i < count; i++)
        error_append(&list, "%s\"%s\"", list_separator(i, count, " and "),
                     workbook->sheets.items[i].name.text);
    error_append(&list, "%s", workbook->sheets.count > count ? ", among others" : "");
    return list;
}

/* By name, or else by position from 1. */
static const SheetEntry *find_sheet(const Workbook *workbook, const char *wanted)
{
    for (int by_name = 1; by_name >= 0; by_name--)
        for (size_t i = 0; i < workbook->sheets.count; i++)
            if (slice_is(slice_trim(slice_of(by_name ? workbook->sheets.items[i].name.text
                                                     : label_format("%zu", i + 1).text)),
                         wanted))
                return &workbook->sheets.items[i];
    return NULL;
}

static bool read_sheet(const Workbook *workbook, const SheetEntry *sheet,
                       const ReadOptions *options, const Progress *progress, Capture *capture,
                       bool *damaged, Error *error)
{
    capture_free(capture);
    *damaged = false;
    const bool read = sheet->part.text[0]
                          ? sheet_read(workbook->zip, sheet->part.text, &workbook->shared, options,
                                       progress, capture, damaged, error)
                          : FAIL(error, "it is a chart; choose another with --sheet");
    return read || FAIL_AT(error, "sheet \"%s\"", sheet->name.text);
}

/* Reads the first sheet that holds a table. With none, the first sheet gives the result or the
 * error. */
static bool read_first_table(const Workbook *workbook, const ReadOptions *options,
                             const Progress *progress, Capture *capture, Error *error)
{
    const SheetEntry *sheets = workbook->sheets.items;
    const SheetEntry *chosen = NULL;
    bool damaged = false;
    for (size_t i = 0; !chosen && !damaged && i < workbook->sheets.count; i++) {
        if (sheets[i].hidden ||
            !read_sheet(workbook, &sheets[i], options, progress, capture, &damaged, error))
            continue;
        const Channel *first = capture->channels.items;
        chosen = first->kind == CHANNEL_DIGITAL || first->wave.count >= FEWEST_SAMPLES ? &sheets[i]
                                                                                       : NULL;
    }
    if (damaged ||
        (!chosen && !read_sheet(workbook, sheets, options, progress, capture, &damaged, error)))
        return false;
    if (workbook->sheets.count > 1)
        warnings_add(&capture->warnings, "this is sheet \"%s\"; --sheet picks from %s",
                     (chosen ? chosen : sheets)->name.text, list_sheets(workbook).message);
    return true;
}

bool workbook_read(zip_t *zip, const ReadOptions *options, const Progress *progress,
                   Capture *capture, Error *error)
{
    Workbook workbook = {.zip = zip};
    note_built_in_formats(&workbook);
    bool fine =
        parse(&workbook, "xl/workbook.xml", INDEX_SIZE_LIMIT,
              (XmlHandlers){.open = on_workbook_tag}, error) &&
        parse(&workbook, "xl/_rels/workbook.xml.rels", INDEX_SIZE_LIMIT,
              (XmlHandlers){.open = on_relationship}, error) &&
        parse(&workbook, workbook.styles_part.text, INDEX_SIZE_LIMIT,
              (XmlHandlers){.open = on_style_tag}, error) &&
        parse(&workbook, workbook.strings_part.text, STRINGS_SIZE_LIMIT,
              (XmlHandlers){on_string_tag, on_string_end, on_string_text}, error) &&
        (workbook.sheets.count > 0 || FAIL(error, "this workbook has no sheets; save it again"));

    if (fine && options->sheet) {
        const SheetEntry *sheet = find_sheet(&workbook, options->sheet);
        bool damaged;
        fine = sheet ? read_sheet(&workbook, sheet, options, progress, capture, &damaged, error)
                     : FAIL(error, "--sheet: there is no sheet \"%s\"; it has %s", options->sheet,
                            list_sheets(&workbook).message);
    } else if (fine) {
        fine = read_first_table(&workbook, options, progress, capture, error);
    }
    capture->format = "XLSX workbook";
    for (size_t i = 0; i < workbook.sheets.count; i++)
        names_add(&capture->sheets, text_copy(workbook.sheets.items[i].name.text));

    free(workbook.sheets.items);
    free(workbook.shared.strings.items);
    free(workbook.shared.string_ends.items);
    free(workbook.shared.styles.items);
    return fine;
}
