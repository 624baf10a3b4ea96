/* Logger Pro's .cmbl: XML in which each data set is a run, and each column a list of numbers. The
 * columns are laid side by side for the table reader. */
#include "formats/read/xml.h"
#include "formats/reader.h"

enum { COLUMN_LIMIT = 1024, TABLE_SIZE_LIMIT = 256 << 20 };

typedef struct {
    Label heading;
    TextBuffer cells;
} LoggedColumn;

typedef struct {
    ARRAY(LoggedColumn) columns;
    Label set_name, name, unit;
    size_t set_depth, column_depth; /* of the <DataSet> and <DataColumn> that are open; or 0 */
    TextBuffer text, cells;
} Experiment;

static bool recognise(Slice head)
{
    head.end = head.at + fewer(slice_length(head), 256);
    slice_skip(&head, "\xef\xbb\xbf");
    return slice_starts(head, "<") && slice_find(head, "<Document>");
}

static void on_open(Xml *xml, const char *name, UNUSED const char **attributes)
{
    Experiment *experiment = xml->context;
    experiment->text.count = 0;
    if (strcmp(name, "DataSet") == 0)
        experiment->set_depth = xml->depth;
    if (strcmp(name, "DataColumn") == 0) {
        experiment->column_depth = xml->depth;
        experiment->name = experiment->unit = (Label){""};
    }
}

static void on_text(Xml *xml, Slice text)
{
    if (!text_append(&((Experiment *)xml->context)->text, text))
        xml_refuse(xml, "it does not fit in memory");
}

static void on_close(Xml *xml, const char *name)
{
    Experiment *experiment = xml->context;
    Label text = label_format("%.*s", SLICE_ARGS(slice_trim(text_slice(&experiment->text))));
    text_make_printable(text.text);
    if (xml->depth == experiment->set_depth && strcmp(name, "DataSetName") == 0)
        experiment->set_name = text;
    if (xml->depth == experiment->column_depth && strcmp(name, "DataObjectName") == 0)
        experiment->name = text;
    if (strcmp(name, "ColumnUnits") == 0)
        experiment->unit = text;
    if (strcmp(name, "ColumnCells") == 0 && text.text[0]) {
        free(experiment->cells.items);
        experiment->cells = experiment->text;
        experiment->text = (TextBuffer){0};
    }
    if (strcmp(name, "DataColumn") != 0 || experiment->cells.count == 0)
        return;

    if (experiment->columns.count == COLUMN_LIMIT)
        xml_refuse(xml, "it has over 1,024 columns");
    const Label heading = label_format(
        "%.20s%s%.40s (%.12s)", experiment->set_name.text, experiment->set_name.text[0] ? ": " : "",
        experiment->name.text, experiment->unit.text[0] ? experiment->unit.text : "?");
    ARRAY_APPEND(&experiment->columns, (LoggedColumn){heading, experiment->cells});
    experiment->cells = (TextBuffer){0};
}

static bool lay_out(const Experiment *experiment, TextBuffer *table)
{
    const size_t count = fewer(experiment->columns.count, COLUMN_LIMIT);
    Slice rests[COLUMN_LIMIT];
    bool fine = true;
    bool more = true;
    for (size_t i = 0; i < count; i++) {
        rests[i] = text_slice(&experiment->columns.items[i].cells);
        slice_skip(&rests[i], "\n");
    }
    for (size_t row = 0; fine && more; row++) {
        more = false;
        for (size_t i = 0; fine && i < count; i++) {
            const Slice cell = row == 0 ? slice_of(experiment->columns.items[i].heading.text)
                                        : slice_trim(slice_cut(&rests[i], '\n'));
            fine = text_append(table, cell) && ARRAY_PUSH(table, i + 1 < count ? '\t' : '\n') &&
                   table->count < TABLE_SIZE_LIMIT;
            more |= !slice_is_empty(slice_trim(rests[i]));
        }
    }
    return fine;
}

static bool read_cmbl(Slice bytes, const ReadOptions *options, UNUSED const Progress *progress,
                      Capture *capture, Error *error)
{
    Experiment experiment = {0};
    TextBuffer table = {0};
    Xml xml;
    Input input;
    xml_begin(&xml, (XmlHandlers){on_open, on_close, on_text}, &experiment);
    bool fine =
        xml_feed(&xml, bytes, error) && xml_feed(&xml, slice_of(""), error) &&
        (experiment.columns.count > 0 ||
         FAIL(error, "this Logger Pro file holds no data; collect some, and save it again")) &&
        (lay_out(&experiment, &table) || FAIL_MEMORY(error)) &&
        input_open_memory(&input, "its table", text_slice(&table), error);
    if (fine) {
        fine = table_read_cells(&input, options, capture, error);
        input_close(&input);
    }
    capture->format = "Logger Pro .cmbl";

    xml_end(&xml);
    for (size_t i = 0; i < experiment.columns.count; i++)
        free(experiment.columns.items[i].cells.items);
    free(experiment.columns.items);
    free(experiment.text.items);
    free(experiment.cells.items);
    free(table.items);
    return fine;
}

const Reader logger_pro_reader = {recognise, .read_bytes = read_cmbl};
