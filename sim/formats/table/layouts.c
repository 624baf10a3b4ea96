/* What is known of particular instruments' tables, beyond what any table shows. */

#include "formats/table/settings.h"

typedef struct {
    const char *name;
    const char *marks[2]; /* text that is all to be found among the settings or the heading */
    bool units_known;     /* times are seconds, and signals volts, unless it says otherwise */
    const char *name_key; /* settings that occur once for each signal */
    const char *unit_key;
    const char *name_row; /* settings with a cell above each column */
    const char *unit_row;
    bool (*adjust)(Table *table, Error *error);
} InstrumentLayout;

/* The `nth` column that has numbers in the rows, or NULL. */
static TableColumn *filled_column(const Table *table, size_t nth)
{
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].in_rows && nth-- == 0)
            return &table->columns[i];
    return NULL;
}

static size_t filled_count(const Table *table)
{
    size_t count = 0;
    for (size_t i = 0; i < table->column_count; i++)
        count += table->columns[i].in_rows;
    return count;
}

/* The start and the increment follow the units, and a row's own number multiplies the latter. */
static bool adjust_rigol(Table *table, Error *error)
{
    const size_t count = filled_count(table);
    for (size_t line = table->first_row; line-- > 0;) {
        const Slice units = table->lines.items[line];
        const Cell start = cell_read(cell_at(units, table->dialect, count), 0);
        const Cell step = cell_read(cell_at(units, table->dialect, count + 1), 0);
        if (start.kind == CELL_NUMBER && step.kind == CELL_NUMBER) {
            table->start = decimal_value(start.number);
            table->step = decimal_value(step.number);
            break;
        }
    }
    for (size_t i = count; i < table->column_count; i++)
        table->columns[i].name = (Label){""};
    (void)error;
    return true;
}

/* Each channel has two columns: time and volts in detail mode, and otherwise counts and a blank. */
static bool adjust_gw_instek(Table *table, Error *error)
{
    const bool detail = table->column_count > 1 && table->columns[1].in_rows;
    TableColumn *column;
    for (size_t i = 0; (column = filled_column(table, i)); i++) {
        column->name = label_format("%s", detail && i % 2 == 0 ? "time" : "");
        if (detail)
            continue;
        column->factor = settings_number(table, "Vertical Scale", i) / 25;
        if (!(column->factor > 0))
            return FAIL(error,
                        "it holds raw counts, but no Vertical Scale; save it in Detail mode");
        if (settings_number(table, "Vertical Position", i) != 0)
            warnings_add(&table->capture->warnings,
                         "counts are taken from ground, with no correction for Vertical Position; "
                         "save in Detail mode to be sure of the offset");
    }
    return true;
}

/* Some models write volts and some millivolts. The converter has 25 levels to a division. */
static bool adjust_hantek(Table *table, UNUSED Error *error)
{
    const double division = settings_number(table, "voltbase", 0);
    table->volts_step = division > 0 ? division / 25 : 0;
    table->units_known = table->volts_step > 0;
    return true;
}

/* The columns are a row's number, its time in the unit of the SP setting, and the signals. */
static bool adjust_owon_pc(Table *table, UNUSED Error *error)
{
    Slice spacing = settings_find(table, "SP", 0).value;
    slice_word(&spacing);
    for (size_t i = 1; i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        column->name = label_format("%s", i == 1 ? "time" : "");
        column_take_unit(column,
                         i == 1 ? slice_trim(spacing) : settings_find(table, "Units", 0).value);
    }
    table->columns[0].name = label_format("index");
    return true;
}

/* With "X_Columns No" the first column is empty, and the header's lines can pass for rows. */
static bool adjust_labview(Table *table, UNUSED Error *error)
{
    if (table->columns[0].in_rows)
        return true;
    table->columns[0].role = ROLE_MARGIN;
    const double start = settings_number(table, "X0", 0);
    table->start = isfinite(start) ? start : 0;
    return true;
}

static bool adjust_sigrok(Table *table, UNUSED Error *error)
{
    /* Its times are multiples of a step that has been cut to a whole number of their unit. */
    TableColumn *first = &table->columns[0];
    const bool timed = column_has_unit(first, "s");
    const double step = 1 / settings_number(table, "Samplerate", 0) / pow(10, first->exponent);
    if (timed && step >= 1 && isfinite(step) && first->stats.steps.min != ceil(step))
        first->factor = step / floor(step * (1 + 1e-12));

    /* "; Channels (2/8): 4, 5" */
    Slice names = slice_of("");
    for (size_t i = 0; i < table->first_row; i++)
        if (slice_find(table->lines.items[i], "Channels ("))
            names = table->lines.items[i];
    slice_cut(&names, ':');
    for (size_t i = timed; i < table->column_count && !slice_is_empty(names); i++)
        table->columns[i].name =
            label_format("%.*s", SLICE_ARGS(slice_trim(slice_cut(&names, ','))));
    return true;
}

/* The first that fits is taken. */
static const InstrumentLayout layouts[] = {
    {"Tektronix", {"Record Length", "Trigger Point"}, true, "Source", .unit_key = "Vertical Units"},
    {"Tektronix", {"Point Format", "Sample Interval"}, true, .unit_row = "Vertical Units"},
    {"Siglent", {"Record Length", "Second"}, .units_known = true},
    {"Rigol", {"Start", "Increment"}, true, .adjust = adjust_rigol},
    {"Rigol", {"Sequence", "Volt"}, true, .adjust = adjust_rigol},
    {"Rigol", {"Time(s)", "CH1V"}, .units_known = true},
    {"Rigol", {"tInc", "t0"}, .units_known = true},
    {"Keysight", {"x-axis", "second"}, .units_known = true},
    {"Siglent or LeCroy", {"Source", "Second"}, .units_known = true},
    {"Keysight", {"XInc", "XUnits"}, .units_known = true},
    {"Yokogawa", {"TraceName", "HResolution"}, true, .name_row = "TraceName", .unit_row = "VUnit"},
    {"GW Instek",
     {"Memory Length", "Waveform Data"},
     true,
     "Source",
     "Vertical Units",
     .adjust = adjust_gw_instek},
    {"Hantek", {"#timebase", "#voltbase"}, true, .adjust = adjust_hantek},
    {"Owon", {"Time interval", "Voltage per ADC"}, .units_known = false},
    {"Owon", {"Units:", "SP:"}, .adjust = adjust_owon_pc},
    {"Rohde & Schwarz", {"in s", " in V"}, .units_known = false},
    {"LeCroy", {"LECROY", "Ampl"}, .units_known = true},
    {"WaveForms", {"Digilent WaveForms"}, .units_known = false},
    {"Scopy", {"Scopy version"}, .units_known = false},
    {"CASSY", {"MIN=", "DEF="}, .units_known = false},
    {"Multisim", {"Oscilloscope data", "Time base"}, .units_known = true},
    {"LabVIEW", {"delta t", "Y["}, .units_known = false},
    {"Falstad", {"# time step ="}, .units_known = true},
    {"OpenHantek", {"t / s", " / V"}, .units_known = false},
    {"Moku", {"Moku"}, .units_known = false},
    {"Logger Pro", {"Vernier Format"}, .units_known = false},
    {"Logger Pro", {"Latest: "}, .units_known = false},
    {"LabVIEW", {"LabVIEW Measurement"}, .unit_row = "Y_Unit_Label", .adjust = adjust_labview},
    {"sigrok CSV", {"Samplerate:", "Channels ("}, .adjust = adjust_sigrok},
    {"Saleae Logic 2", {"Time [s]", "Channel "}, .units_known = true},
    {"Saleae Logic 1", {"Time[s]", "Channel "}, .units_known = true},
    {"PicoScope", {"Channel A", "s)"}, .units_known = false},
    {"SPICE", {"time", "V("}, .units_known = true},
    {"sharkfin", {"time,pwm,out"}, .units_known = true},
    {"table", .units_known = false},
};

static bool fits(const Table *table, const InstrumentLayout *layout)
{
    for (size_t i = 0; i < COUNT_OF(layout->marks); i++)
        if (layout->marks[i] && !settings_mention(table, layout->marks[i]))
            return false;
    return true;
}

/* Where signals are named by settings, each has a time column before it, or none has. */
static void take_signal_settings(Table *table, const InstrumentLayout *layout)
{
    const size_t count = filled_count(table);
    const TableColumn *first = filled_column(table, 0);
    const size_t stride =
        count > 1 && first->stats.falls == 0 && first->stats.fractions > 0 ? 2 : 1;
    for (size_t signal = 0; (signal + 1) * stride <= count; signal++) {
        TableColumn *column = filled_column(table, (signal + 1) * stride - 1);
        const double factor = column->factor;
        column->name =
            label_format("%.*s", SLICE_ARGS(settings_find(table, layout->name_key, signal).value));
        if (column_take_unit(column, settings_find(table, layout->unit_key, signal).value))
            column->factor = factor;
    }
}

static void take_name_row(Table *table, Slice row)
{
    for (size_t i = 1; row.at && i < table->column_count; i++)
        table->columns[i].name = label_format("%.*s", SLICE_ARGS(cell_at(row, table->dialect, i)));
}

static void take_unit_row(Table *table, Slice row)
{
    for (size_t i = 1; row.at && i < table->column_count; i++) {
        TableColumn *column = &table->columns[i];
        const Slice unit = cell_at(row, table->dialect, i);
        if (!slice_is_empty(unit) && !column_take_unit(column, unit))
            column->unit = label_format("%.*s", (int)fewer(slice_length(unit), 12), unit.at);
    }
}

/* Many layouts, known or not, state how far apart the rows are. */
static void take_spacing(Table *table)
{
    static const char *const steps[] = {"Sample Interval",
                                        "Sampling Period",
                                        "Sample Period",
                                        "Sampling Interval",
                                        "Time interval",
                                        "Delta_X",
                                        "tInc",
                                        "XIncrement",
                                        "XInc",
                                        "HResolution",
                                        "dt",
                                        "time step"};
    static const char *const rates[] = {"Samplerate", "Sample rate", "Sampling rate",
                                        "SamplingRate", "Sampling Frequency"};
    static const char *const starts[] = {"t0", "XOrg", "HOffset"};
    for (size_t i = 0; i < COUNT_OF(steps) && !(table->step > 0); i++)
        table->step = settings_number(table, steps[i], 0);
    for (size_t i = 0; i < COUNT_OF(rates) && !(table->step > 0); i++)
        table->step = 1 / settings_number(table, rates[i], 0);
    if (!(table->step >= 1e-18 && table->step <= 1e12))
        table->step = 0;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (isfinite(settings_number(table, starts[i], 0)))
            table->start = settings_number(table, starts[i], 0);
}

bool table_apply_layout(Table *table, Error *error)
{
    const InstrumentLayout *layout = layouts;
    while (!fits(table, layout))
        layout++;
    table->capture->format = layout->name;
    table->units_known = layout->units_known;
    if (layout->adjust && !layout->adjust(table, error))
        return false;
    if (layout->name_key)
        take_signal_settings(table, layout);
    if (layout->name_row)
        take_name_row(table, settings_find(table, layout->name_row, 0).line);
    if (layout->unit_row)
        take_unit_row(table, settings_find(table, layout->unit_row, 0).line);
    take_spacing(table);
    return true;
}
