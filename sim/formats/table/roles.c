/* Telling times from signals, and settling what the file leaves unsaid. */
#include "formats/table/table.h"

static bool is_called(const TableColumn *column, const char *const *words)
{
    /* Logger Pro puts a run's name first, as in "Latest: Time". */
    const char *colon = strrchr(column->name.text, ':');
    Slice rest = slice_of(colon ? colon + 1 : column->name.text);
    Slice first = slice_word(&rest);
    first = slice_cut(&first, '['); /* LabVIEW's "time[1]" */
    for (; *words; words++)
        if (slice_is(first, *words))
            return true;
    return false;
}

static bool has_numbers(const TableColumn *column)
{
    const ColumnStats *stats = &column->stats;
    return stats->numbers > stats->texts && stats->numbers >= stats->stamps;
}

/* It rises, but for repeats from rounding and the odd fresh start. */
static bool climbs(const TableColumn *column)
{
    const ColumnStats *stats = &column->stats;
    return has_numbers(column) && (stats->numbers == 1 || stats->rises > 2 * stats->falls);
}

static bool climbs_evenly(const TableColumn *column)
{
    const ColumnStats *stats = &column->stats;
    return climbs(column) && stats->rises + stats->falls + 1 == stats->numbers &&
           stats->steps.max < 1.5 * stats->steps.min;
}

static bool counts_rows(const TableColumn *column)
{
    const ColumnStats *stats = &column->stats;
    return climbs(column) && stats->counts_up > 0 &&
           stats->counts_up + stats->falls + 1 == stats->numbers;
}

static bool is_named_time(const TableColumn *column)
{
    static const char *const words[] = {"time", "t",    "x-axis", "X_Value", "timestamp", "elapsed",
                                        "tijd", "zeit", "temps",  "tempo",   "tiempo",    "tid",
                                        "czas", "aika", "tempi",  NULL};
    if (!has_numbers(column))
        return column->stats.stamps > column->stats.texts && is_called(column, words);
    return column->unit.text[0]
               ? column_has_unit(column, "s") && (climbs(column) || is_called(column, words))
               : is_called(column, words);
}

static bool is_named_index(const TableColumn *column)
{
    static const char *const words[] = {"index", "sample", "samples", "sequence", "n",
                                        "i",     "no",     "no.",     "nr",       "#",
                                        "row",   "point",  NULL};
    return column->is_index || (counts_rows(column) && is_called(column, words));
}

static bool is_frequency_axis(const TableColumn *column)
{
    static const char *const words[] = {"frequency", "freq", "freq.", "frequenz", NULL};
    return (column_has_unit(column, "Hz") || is_called(column, words)) && climbs(column) &&
           column->stats.falls == 0 && column->stats.rises + 1 == column->stats.numbers;
}

/* Settings beside the rows have their keys in the column before. */
static bool could_be_signal(const Table *table, const TableColumn *column)
{
    const ColumnStats *stats = &column->stats;
    if (column->in_rows)
        return stats->stamps == 0;
    const bool after_keys =
        column > table->columns && column[-1].stats.texts > 0 && !column[-1].in_rows;
    return !after_keys && stats->texts + stats->stamps == 0 &&
           (stats->numbers > 0 || column->name.text[0]);
}

static TableColumn *next_with_numbers(const Table *table, const TableColumn *after)
{
    for (size_t i = after ? (size_t)(after - table->columns) + 1 : 0; i < table->column_count; i++)
        if (table->columns[i].in_rows && has_numbers(&table->columns[i]))
            return &table->columns[i];
    return NULL;
}

static bool pick_time(Table *table, const char *wanted, TableColumn **time, Error *error)
{
    double position = 0;
    number_parse(slice_of(wanted), '.', &position);
    const Slice name = slice_trim(slice_cut(&(Slice){wanted, wanted + strlen(wanted)}, '('));
    const Label bare = label_format("%.*s", SLICE_ARGS(name));
    for (int by_name = 1; by_name >= 0; by_name--) {
        for (size_t i = 0; i < table->column_count; i++) {
            *time = &table->columns[i];
            if (by_name ? slice_is(slice_of((*time)->name.text), bare.text)
                        : position == (double)i + 1)
                return has_numbers(*time) || (*time)->stats.stamps > 0 ||
                       FAIL(error, "--time: column %zu holds no times; choose another", i + 1);
        }
    }
    return FAIL(error,
                "--time: no column is called \"%s\"; give its heading, or its position from 1 "
                "to %zu",
                wanted, table->column_count);
}

/* With no name to go by: the first column, the one after the rows' numbers, or the one that is
 * even. */
static TableColumn *guess_time(const Table *table)
{
    TableColumn *first = next_with_numbers(table, NULL);
    TableColumn *second = next_with_numbers(table, first);
    if (!second || first->unit.text[0])
        return NULL;
    if (counts_rows(first) && climbs_evenly(second) && !second->unit.text[0] &&
        next_with_numbers(table, second)) {
        first->is_index = true;
        return second;
    }
    if (climbs_evenly(first) || is_named_index(first))
        return first;
    for (TableColumn *other = second; other; other = next_with_numbers(table, other))
        if (climbs_evenly(other) && !other->unit.text[0] && other->stats.falls == 0 &&
            first->stats.numbers > 8)
            return other;
    const ColumnStats *stats = &first->stats;
    const bool rate_known = table->options->rate > 0 || (table->step > 0 && stats->falls > 0);
    return climbs(first) && stats->rises > 10 * stats->falls && !rate_known ? first : NULL;
}

/* The first, unless it has far fewer values than a later one: a "T" beside the table is a period.
 */
static TableColumn *find_named_time(const Table *table)
{
    enum { TIMES_AS_MANY = 4 };
    TableColumn *best = NULL;
    for (TableColumn *column = table->columns; column < table->columns + table->column_count;
         column++)
        if (is_named_time(column) &&
            (!best ||
             (best->stats.numbers < 8 && column->stats.rises > TIMES_AS_MANY * best->stats.rises)))
            best = column;
    return best;
}

/* A serial monitor's stamps show whether a sketch's own times are seconds, millis or micros. */
static bool take_unit_from_stamps(const Table *table, TableColumn *time)
{
    static const char *const units[] = {"s", "ms", "us"};
    const double slack = 0.25; /* the stamps are late by up to some tens of milliseconds */
    const ColumnStats *stamps = &table->columns[0].stats;
    const double ratio = (time->stats.last - time->stats.first) / (stamps->last - stamps->first);
    for (size_t i = 0;
         i < COUNT_OF(units) && stamps->stamps > 1 && !time->unit.text[0] && !counts_rows(time);
         i++)
        if (fabs(ratio / pow(1000, (double)i) - 1) < slack)
            return column_take_unit(time, slice_of(units[i]));
    return false;
}

static bool find_time(Table *table, TableColumn **time, Error *error)
{
    if (table->options->time)
        return pick_time(table, table->options->time, time, error);
    if ((*time = find_named_time(table)) && (*time)->stats.stamps == 0) {
        take_unit_from_stamps(table, *time);
        return true;
    }
    const TableColumn *first = next_with_numbers(table, NULL);
    if (first && is_frequency_axis(first))
        return FAIL(error, "this is a spectrum or a frequency response, not a waveform; export "
                           "the signal against time");
    for (*time = next_with_numbers(table, NULL); *time; *time = next_with_numbers(table, *time))
        if (climbs_evenly(*time) && take_unit_from_stamps(table, *time))
            return true;
    *time = guess_time(table);
    /* A serial monitor's stamps are coarse, so the sketch's own times come first. */
    for (size_t i = 0; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        const bool named = column->name.text[0];
        if (column->in_rows && column->stats.stamps > 0 &&
            (!*time || named || !climbs_evenly(*time) || is_named_index(*time))) {
            *time = column;
            break;
        }
    }
    return true;
}

static Label title_of(const Table *table, const TableColumn *column)
{
    return column->name.text[0] ? label_format("\"%s\"", column->name.text)
                                : label_format("column %zu", (size_t)(column - table->columns) + 1);
}

/* "1:05" is read as 65 of some unit, which is the second unless the heading speaks of hours. */
static void settle_short_stamps(Table *table, TableColumn *time)
{
    const Label label = label_format("%.60s %.20s", time->name.text, time->unit.text);
    const Slice heading = slice_of(label.text);
    const bool in_hours = slice_find(heading, "h:m") || slice_find(heading, "H:M");
    time->factor = in_hours ? 60 : 1;
    if (table->options->time_unit > 0)
        time->factor = table->options->time_unit;
    else if (!in_hours && !slice_find(heading, ":s") && !slice_find(heading, ":S"))
        warnings_add(&table->capture->warnings,
                     "times such as 1:05 are taken as minutes and seconds; if they are hours and "
                     "minutes, give --time-unit min");
}

/* Gives a time column its unit. One that only numbers the rows gets the spacing that is known. */
static bool settle_time_unit(Table *table, TableColumn *time, Error *error)
{
    const ReadOptions *options = table->options;
    const bool stated = column_has_unit(time, "s");
    const bool is_index = is_named_index(time) ||
                          (!stated && !is_named_time(time) && counts_rows(time) && table->step > 0);
    if (time->stats.short_stamps)
        settle_short_stamps(table, time);
    if (time->stats.stamps > 0)
        return true;
    if (options->time_unit > 0) {
        time->exponent = 0;
        time->factor = options->time_unit;
    } else if (is_index) {
        time->factor = table->step;
        time->is_index = true;
        return table->step > 0 ||
               FAIL(error,
                    "%s only numbers the rows, and nothing says how far apart they "
                    "are; give --rate, such as --rate 1MHz",
                    title_of(table, time).text);
    } else if (!stated && !table->units_known && !slice_is(slice_of(time->name.text), "X_Value")) {
        table->seconds_assumed = true;
        warnings_add(&table->capture->warnings,
                     "%s is taken as time in seconds; if it is not, give %s--time-unit, such as ms",
                     title_of(table, time).text, is_named_time(time) ? "" : "--time, --rate or ");
    }
    return true;
}

static bool add_time_axis(Table *table, size_t first, TableColumn *time, Error *error)
{
    if (table->time_axes.count > 0)
        table->time_axes.items[table->time_axes.count - 1].end = first;
    if (time)
        time->role = ROLE_TIME;
    const TimeAxis axis = {first, table->column_count, time, .least_exponent = INT32_MAX};
    return ARRAY_PUSH(&table->time_axes, axis) || FAIL_MEMORY(error);
}

/* "t2" or "td" after "t1" or "tc". */
static bool is_like_time(const TableColumn *column, const TableColumn *time)
{
    return (column->name.text[0] | 0x20) == 't' && column->name.text[0] == time->name.text[0] &&
           strlen(column->name.text) <= 3 && !column->unit.text[0] && climbs(column) &&
           column->stats.falls == 0;
}

/* Columns to the left of the times belong to another table if an empty column lies between. */
static bool is_cut_off(const TableColumn *column, const TableColumn *time)
{
    for (; time && column < time; column++)
        if (!column->name.text[0] &&
            column->stats.numbers + column->stats.texts + column->stats.stamps == 0)
            return true;
    return false;
}

/* Runs that lie side by side each have a time column, which governs the signals to its right. */
static bool begins_a_run(const Table *table, const TableColumn *column, const TableColumn *time)
{
    const bool repeated = column->stats.digest == time->stats.digest && time->stats.numbers > 2;
    return column > time + 1 && column + 1 < table->columns + table->column_count &&
           (repeated || (is_named_time(column) && (climbs(column) || column->stats.stamps > 0)) ||
            is_like_time(column, time));
}

static bool share_out_columns(Table *table, TableColumn *time, Error *error)
{
    bool in_spectrum = false;
    if (!add_time_axis(table, 0, time, error))
        return false;
    for (size_t i = 0; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        if (column == time || column->role == ROLE_MARGIN)
            continue;
        if (time && begins_a_run(table, column, time)) {
            in_spectrum = false;
            if (!column->unit.text[0] && !is_named_time(column)) { /* a copy of the first */
                column->exponent = time->exponent;
                column->factor = time->factor;
            } else if (!settle_time_unit(table, column, error)) {
                return false;
            }
            if (!add_time_axis(table, i, column, error))
                return false;
        } else if (time && column > time && is_frequency_axis(column) &&
                   column_has_unit(column, "Hz")) {
            in_spectrum = true;
            warnings_add(&table->capture->warnings, "the spectrum, from %s on, is left out",
                         title_of(table, column).text);
        } else if (!in_spectrum && !is_cut_off(column, time) && could_be_signal(table, column) &&
                   !is_named_index(column) &&
                   !(i == 0 && time && !column->name.text[0] && counts_rows(column) &&
                     column->stats.numbers > 2)) {
            column->role = ROLE_SIGNAL;
            /* As in "V, t1, t2", where each voltage was timed in several trials. */
            if (time && column_has_unit(column, "s") && climbs(column))
                warnings_add(&table->capture->warnings,
                             "%s holds times too, but %s is used; give --time %zu for those",
                             title_of(table, column).text, title_of(table, time).text, i + 1);
        }
    }
    return true;
}

/* "0,001,2,5" under a heading of two cells, and "2,5" alone, are numbers cut in two. */
static bool check_commas(const Table *table, Error *error)
{
    size_t filled = 0;
    size_t named = 0;
    size_t fractions = 0;
    bool padded = false;
    for (const TableColumn *column = table->columns; column < table->columns + table->column_count;
         column++) {
        if (!column->in_rows)
            continue;
        padded |= filled > 0 && column->stats.padded > 0;
        filled++;
        named += column->name.text[0] || column->unit.text[0];
        fractions += column->stats.fractions + column->stats.stamps;
    }
    const bool alone =
        filled == 2 && named < 2 && !climbs(&table->columns[0]) && table->options->rate > 0;
    const bool suspect = alone || (padded && named < filled);
    if (table->dialect.separator != ',' || table->options->mark || fractions > 0 || !suspect)
        return true;
    return FAIL(error,
                "its commas may mark decimals as well as part the cells; give --decimal point "
                "if they only part the cells, %s",
                filled == 2 ? "or else --decimal comma" : "or else save it with semicolons");
}

static bool is_timed_by_rate(Table *table, TableColumn *time)
{
    if (table->options->rate > 0) {
        table->step = 1 / table->options->rate;
        table->start = 0;
        if (time)
            time->is_index = true;
    }
    return !time || table->options->rate > 0;
}

bool table_assign_roles(Table *table, Error *error)
{
    TableColumn *time;
    if (!check_commas(table, error) || !find_time(table, &time, error))
        return false;
    if (is_timed_by_rate(table, time))
        time = NULL;
    if (!time && table->step == 0)
        return FAIL(error,
                    "no column holds rising times; give the sample rate, such as --rate 1MHz, "
                    "or name the column with --time");
    if (time && time->stats.falls > 10 * time->stats.rises)
        return FAIL(error, "the times in %s run backwards; sort the rows by time",
                    title_of(table, time).text);
    return (!time || settle_time_unit(table, time, error)) && share_out_columns(table, time, error);
}
