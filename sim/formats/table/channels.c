/* From the columns that have been read to a capture's channels. */

#include "formats/logic.h"
#include "formats/table/axis.h"

static size_t count_values(const TableColumn *column)
{
    size_t count = 0;
    for (size_t i = 0; i < column->bits.count; i++)
        count += column->bits.items[i] <= BIT_HIGH;
    for (size_t i = 0; i < column->values.count; i++)
        count += isnan(column->values.items[i]) ? 0 : 1;
    return count;
}

/* A few values at the top of a column, beside a much longer one: a list of parts, or results. */
static bool is_note(const Table *table, const TableColumn *column, size_t count, size_t rows)
{
    enum { MOST_VALUES = 7, TIMES_AS_LONG = 3 };
    if (count > MOST_VALUES || TIMES_AS_LONG * count > rows)
        return false;
    for (const TableColumn *other = table->columns; other < table->columns + table->column_count;
         other++)
        if (other != column && other->role == ROLE_SIGNAL &&
            other->stats.numbers >= TIMES_AS_LONG * count)
            return !column->in_rows;
    return false;
}

/* With --scale too, a pin's 0 and 1 beside an ADC's counts are logic levels. */
static bool is_digital(const Table *table, const TableColumn *column)
{
    bool has_other_values = false;
    for (const TableColumn *other = table->columns; other < table->columns + table->column_count;
         other++)
        has_other_values |= other->role == ROLE_SIGNAL && other->stats.steps.max > 1;
    return !column->values.items && !column->unit.text[0] &&
           (table->options->scale == 0 || has_other_values);
}

/* A sketch's "pwm" or "duty" of 0 to 255 is a setting, and no voltage. */
static bool is_duty(const Table *table, const TableColumn *column)
{
    const double most_volts = 24;
    const Slice name = slice_of(column->name.text);
    bool is_large = false;
    for (size_t i = 0; i < column->values.count && !is_large; i++)
        is_large = column->values.items[i] > most_volts;
    return !table->units_known && !column->unit.text[0] &&
           (slice_starts(name, "pwm") || slice_starts(name, "duty")) && is_large;
}

/* One that no other channel has. A column with no heading is called after its place. */
static char *unique_name(const Capture *capture, const TableColumn *column)
{
    const Label base =
        column->name.text[0] ? column->name : label_format("CH%zu", capture->channels.count + 1);
    char *name = slice_decode(slice_of(base.text));
    for (size_t i = 0, copies = 1; i < capture->channels.count; i++) {
        if (strcmp(capture->channels.items[i].name, name) == 0) {
            free(name);
            const Label numbered = label_format("%.80s #%zu", base.text, ++copies);
            name = slice_decode(slice_of(numbered.text));
        }
    }
    return name;
}

static bool make_digital(Table *table, TableColumn *column, const Wave *wave, Channel *channel,
                         Error *error)
{
    static const Logic levels[] = {
        [BIT_LOW] = LOGIC_LOW, [BIT_HIGH] = LOGIC_HIGH, [BIT_UNKNOWN] = LOGIC_UNKNOWN};
    const uint8_t *bits = column->bits.items;
    Recorder recorder = {.trace.from = wave_time(wave, 0)};
    bool fine = true;
    for (size_t i = 0; fine && i < wave->count; i++)
        if (bits[i] != BIT_BLANK && (i == 0 || bits[i] != bits[i - 1]))
            fine = recorder_note(&recorder, wave_time(wave, i), levels[bits[i]]);
    *channel = recorder_channel(&recorder, wave_time(wave, wave->count - 1));
    return capture_keep(table->capture, &recorder.trace.edges, error) &&
           (fine || FAIL_MEMORY(error));
}

static void multiply(Numbers *values, double factor)
{
    for (size_t i = 0; i < values->count; i++)
        values->items[i] *= factor;
}

/* Whether values that are either volts or millivolts step as millivolts would. */
static bool steps_in_millivolts(const Numbers *values, double volts_step)
{
    double least = INFINITY;
    for (size_t i = 1; i < values->count; i++)
        if (values->items[i] != values->items[i - 1])
            least = lesser(least, fabs(values->items[i] - values->items[i - 1]));
    return isfinite(least) && least > 30 * volts_step;
}

static void settle_unit(Table *table, TableColumn *column)
{
    Warnings *warnings = &table->capture->warnings;
    const double scale = table->options->scale;
    const bool stated = column->unit.text[0];
    if (scale != 0 && (!stated || column_has_unit(column, "V"))) {
        multiply(&column->values, scale / (column->factor * pow(10, column->exponent)));
    } else if (!stated && table->volts_step > 0) {
        const bool milli = steps_in_millivolts(&column->values, table->volts_step);
        multiply(&column->values, milli ? 1e-3 : 1);
        warnings_add(warnings,
                     "the file states no unit; from the size of their steps the values are "
                     "taken as %s; if they are not, give --scale %s",
                     milli ? "millivolts" : "volts", milli ? "1" : "0.001");
    } else if (!stated && !table->units_known) {
        warnings_add(warnings,
                     "values with no unit are taken as volts; if they are not, give --scale, "
                     "such as 5/1023 for an Arduino's counts");
    }
    if (!stated)
        column->unit = label_format("V");
}

static bool make_analog(Table *table, TableColumn *column, const Wave *wave, Channel *channel,
                        Error *error)
{
    if (!column->values.items && !column_widen(column))
        return FAIL_MEMORY(error);
    if (is_duty(table, column))
        column->unit = label_format("?");
    *channel = (Channel){.kind = CHANNEL_ANALOG,
                         .wave = *wave,
                         .unit_assumed = !column->unit.text[0] && !table->units_known,
                         .seconds_assumed = table->seconds_assumed};
    settle_unit(table, column);
    channel->wave.values = column->values.items;
    snprintf(channel->unit, sizeof channel->unit, "%.15s",
             column_has_unit(column, "?") ? "" : column->unit.text);
    text_make_printable(channel->unit);
    return capture_keep(table->capture, &column->values, error);
}

/* Some scopes repeat one time column before each signal; that is still one run. */
static size_t run_of(const Capture *capture, const Channel *channel)
{
    if (capture->channels.count == 0)
        return 0;
    const Channel *last = &capture->channels.items[capture->channels.count - 1];
    const Range before = channel_times(last);
    const Range own = channel_times(channel);
    return last->run + (before.min != own.min || before.max != own.max);
}

/* Tektronix's .dat has a few bare settings above its samples, the first being their number. */
static void drop_bare_settings(Table *table, TimeAxis *axis)
{
    Numbers *values = &table->columns[0].values;
    const double extra = values->count > 100 ? (double)values->count - values->items[0] : 0;
    if (table->column_count > 1 || table->first_row > 0 || (extra != 4 && extra != 5))
        return;
    axis->rows = values->count -= (size_t)extra;
    memmove(values->items, values->items + (size_t)extra, values->count * sizeof *values->items);
    warnings_add(&table->capture->warnings,
                 "the first number counts the samples, so the first %.0f lines are taken as "
                 "settings, and skipped",
                 extra);
}

static bool add_channels(Table *table, TimeAxis *axis, Error *error)
{
    Wave wave;
    if (!axis->column)
        drop_bare_settings(table, axis);
    if (!time_axis_finish(table, axis, &wave, error))
        return false;
    for (size_t i = axis->first; i < axis->end; i++) {
        TableColumn *column = &table->columns[i];
        const size_t count = column->role == ROLE_SIGNAL ? count_values(column) : 0;
        if (count == 0 || is_note(table, column, count, wave.count))
            continue;
        Channel channel;
        if (!(is_digital(table, column) ? make_digital : make_analog)(table, column, &wave,
                                                                      &channel, error))
            return false;
        channel.column = i;
        channel.run = run_of(table->capture, &channel);
        channel.name = unique_name(table->capture, column);
        if (!capture_add(table->capture, channel, error))
            return false;
    }
    return true;
}

static void warn_of(Table *table, SkipCount skipped, const char *one, const char *many)
{
    if (skipped.count == 1)
        warnings_add(&table->capture->warnings, "line %zu: %s", skipped.first_line, one);
    else if (skipped.count > 1)
        warnings_add(&table->capture->warnings, "%zu %s, the first on line %zu", skipped.count,
                     many, skipped.first_line);
}

/* Warns of what was skipped. If that is over a tenth of the table, it was misread, and this fails.
 */
static bool report_skipped(Table *table, size_t rows, Error *error)
{
    if (table->stray_rows.count > 2 && table->stray_rows.count > rows / 10)
        return FAIL(error,
                    "from line %zu on, %zu rows have a time that is missing or out of order; sort "
                    "the rows, or give --time or --rate",
                    table->stray_rows.first_line, table->stray_rows.count);
    if (table->bad_cells.count > 2 && table->bad_cells.count > rows / 10)
        return FAIL(error,
                    "from line %zu on, %zu cells are not numbers; mend them, or give --decimal "
                    "if the decimal mark is the cause",
                    table->bad_cells.first_line, table->bad_cells.count);
    warn_of(table, table->text_lines, "this is not a row of the table, and is skipped",
            "lines that are not rows of the table are skipped");
    warn_of(table, table->stray_rows, "its time is missing or out of order, so the row is skipped",
            "rows whose time is missing or out of order are skipped");
    warn_of(table, table->rows_below, "it lies below the last time, and is skipped",
            "rows that lie below the last time are skipped");
    warn_of(table, table->bad_cells, "a cell that is not a number is left out",
            "cells that are not numbers are left out");
    warn_of(table, table->missing_cells, "a sample that is blank or over range is left out",
            "samples that are blank or over range are left out");
    return true;
}

/* --run counts the runs that follow one another or, if there is just one, those side by side. */
static bool choose_runs(Table *table, size_t *only, Error *error)
{
    const size_t wanted = table->options->run;
    size_t in_turn = 1;
    for (size_t i = 0; i < table->time_axes.count; i++)
        if (table->time_axes.items[i].run > in_turn)
            in_turn = table->time_axes.items[i].run;
    const bool abreast = table->time_axes.count > 1;
    const size_t runs = table->time_axes.count;
    *only = abreast ? wanted : 0;
    if (!abreast)
        return reader_choose_run(table->options, in_turn, table->capture, &(size_t){0}, error);
    if (in_turn > 1)
        warnings_add(&table->capture->warnings,
                     "time starts afresh, making %zu runs; this is the first", in_turn);
    return wanted <= runs ||
           FAIL(error, "it holds %zu run%s, so there is no --run %zu", runs, plural(runs), wanted);
}

bool table_make_channels(Table *table, Error *error)
{
    size_t only;
    size_t rows = 0;
    if (!choose_runs(table, &only, error))
        return false;
    for (size_t i = 0; i < table->time_axes.count; i++) {
        TimeAxis *axis = &table->time_axes.items[i];
        rows += axis->rows_seen;
        if (axis->untimed.count > table->rows_below.count)
            table->rows_below = axis->untimed;
        if (axis->rows > 0 && (only == 0 || only == i + 1) && !add_channels(table, axis, error))
            return false;
    }
    if (table->capture->channels.count == 0)
        return FAIL(error,
                    "it has times but no signal in numbers, as a protocol decoder's export has; "
                    "export the raw samples");
    return report_skipped(table, rows, error);
}
