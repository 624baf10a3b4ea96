/* A sketch's log with one value a line, as the Serial Plotter and Teleplot take it:
 *
 *     Time: 100 ms
 *     Vc: 2.35
 *
 * The lines of each round are joined into a row, and the table reader does the rest. */

#include "formats/reader.h"
#include "formats/table/cell.h"

enum { LABEL_LIMIT = 16, LINES_LOOKED_AT = 64, LOG_LIMIT = 256 << 20 };

typedef struct {
    Slice stamp; /* the serial monitor's, with its arrow; or empty */
    Slice text, label;
} LoggedValue;

static bool reading_of(Slice line, LoggedValue *reading)
{
    const char *arrow = slice_find(line, " -> ");
    reading->stamp = (Slice){line.at, arrow ? arrow + strlen(" -> ") : line.at};
    line = slice_trim((Slice){reading->stamp.end, line.end});
    slice_skip(&line, ">");
    const Cell cell = cell_read(line, '.');
    reading->text = line;
    reading->label = cell.label;
    return cell.kind == CELL_NUMBER && cell.label.at && !memchr(line.at, ',', slice_length(line));
}

typedef struct {
    Slice items[LABEL_LIMIT];
    size_t count;
} Labels;

/* The count, if it is not there. */
static size_t place_of(const Labels *labels, Slice label)
{
    size_t place = 0;
    while (place < labels->count &&
           (slice_length(labels->items[place]) != slice_length(label) ||
            memcmp(labels->items[place].at, label.at, slice_length(label)) != 0))
        place++;
    return place;
}

/* Those that recur at the start of the log, in their order; none unless most lines have one. */
static Labels labels_of(Slice head)
{
    Labels seen = {0};
    Labels recurring = {0};
    size_t lines = 0;
    size_t readings = 0;
    while (!slice_is_empty(head) && lines < LINES_LOOKED_AT) {
        const Slice line = slice_trim(slice_cut(&head, '\n'));
        LoggedValue reading;
        lines += !slice_is_empty(line);
        if (!reading_of(line, &reading))
            continue;
        const bool again = place_of(&seen, reading.label) < seen.count;
        Labels *labels = again ? &recurring : &seen;
        readings += again;
        if (place_of(labels, reading.label) == labels->count && labels->count < LABEL_LIMIT)
            labels->items[labels->count++] = reading.label;
    }
    return 2 * (readings + recurring.count) > lines ? recurring : (Labels){0};
}

static bool recognise(Slice head)
{
    return labels_of(head).count > 0;
}

static char *append(char *end, Slice text)
{
    memcpy(end, text.at, slice_length(text));
    return end + slice_length(text);
}

/* Each line keeps its ending, though after its row, so that messages give true line numbers. */
static char *join_rounds(Slice log, char *end)
{
    const Labels labels = labels_of(log);
    size_t column = 0;
    size_t owed = 0; /* line endings */
    while (!slice_is_empty(log)) {
        const Slice line = input_without_ending(slice_cut(&log, '\n'));
        LoggedValue reading;
        const size_t place =
            reading_of(line, &reading) ? place_of(&labels, reading.label) : labels.count;
        const bool known = place < labels.count;
        if (slice_is_empty(slice_trim(line))) {
            owed++;
            continue;
        }
        if (owed == 0 || !known || place <= column) {
            end = (char *)memset(end, '\n', owed) + owed;
            end = append(end, known ? reading.stamp : line);
            owed = column = 0;
        }
        for (; known && column < place; column++)
            *end++ = ',';
        end = known ? append(end, reading.text) : end;
        column = place;
        owed++;
    }
    return end;
}

static bool read_log(Input *input, const ReadOptions *options, Capture *capture, Error *error)
{
    char *log;
    size_t length;
    if (!input_read_all(input, LOG_LIMIT, &log, &length, error))
        return false;
    /* The shortest line, "a:1" and its ending, can gain a comma for each label. */
    char *rows = malloc((length + 1) * (1 + LABEL_LIMIT / 4));
    Input table;
    bool read =
        rows
            ? input_open_memory(&table, input->name,
                                (Slice){rows, join_rounds((Slice){log, log + length}, rows)}, error)
            : FAIL_MEMORY(error);
    free(log);
    if (read) {
        read = table_reader.read_text(&table, options, capture, error);
        read = input_check(&table, error) && read;
        input_close(&table);
    }
    free(rows);
    return read;
}

const Reader labelled_reader = {recognise, .read_text = read_log};
