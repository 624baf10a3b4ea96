#include "cli/reports/run_sections.h"

/* The parts of the report that only some scenarios have. */

#include "base/quantity.h"
#include "cli/terminal.h"

enum { SERIAL_LINES = 12, HOLDS_SHOWN = 12, NAME_WIDTH = 12 };

void report_print_name(const char *name)
{
    terminal_print_cell(label_format("  %s", name).text, NAME_WIDTH);
}

static void print_cell(Label label)
{
    terminal_print_cell(label.text, REPORT_VALUE_WIDTH);
}

static Label target(double value, Unit unit)
{
    return quantity_label(value, unit, 3);
}

static void print_against(const char *name, double mean, Range range, double intended)
{
    const double jitter = round(range_width(range) * UNO_CLOCK) / UNO_CLOCK;
    report_print_name(name);
    print_cell(quantity_brief(intended, UNIT_SECOND));
    print_cell(quantity_label(mean, UNIT_SECOND, REPORT_FIGURES));
    print_cell(intended > 0 ? label_format("%+.2f %%", round(1e4 * (mean / intended - 1)) / 100 + 0)
                            : (Label){""});
    if (jitter > 0)
        printf("%s, from %s to %s\n", target(jitter, UNIT_SECOND).text,
               quantity_brief(range.min, UNIT_SECOND).text,
               quantity_brief(range.max, UNIT_SECOND).text);
    else
        puts("none");
}

void report_print_intended(PeriodTiming intended, const Periods *periods)
{
    putchar('\n');
    report_print_name("");
    printf("%-*s%-*s%-*sJitter\n", REPORT_VALUE_WIDTH, "Intended", REPORT_VALUE_WIDTH, "Real",
           REPORT_VALUE_WIDTH, "Difference");
    print_against("Period T", periods->length.total / periods->count, periods->lengths,
                  timing_period(intended));
    print_against("High t1", periods->t1.total / periods->count, periods->t1s, intended.t1);
    report_print_name("Duty");
    print_cell(label_format("%.6g %%", 100 * intended.t1 / timing_period(intended)));
    puts(percent_label(periods->t1.total / periods->length.total, REPORT_FIGURES).text);
}

/* Of a long log, its beginning and its end. */
void report_print_serial(const Scenario *scenario)
{
    char *text = serial_text(&scenario->firmware->serial, scenario->duration);
    size_t count = 0;
    for (Slice rest = slice_of(text); !slice_is_empty(rest); slice_cut(&rest, '\n'))
        count++;
    Slice rest = slice_of(text);
    for (size_t i = 0; i < count; i++) {
        const Slice line = slice_cut(&rest, '\n');
        const bool shown =
            count <= 2 * SERIAL_LINES + 1 || i < SERIAL_LINES || i >= count - SERIAL_LINES;
        if (i == 0)
            putchar('\n');
        if (shown || i == SERIAL_LINES)
            report_print_name(i == 0 ? "Serial" : "");
        if (shown)
            printf("%.*s\n", (int)slice_length(line), line.at);
        else if (i == SERIAL_LINES)
            printf("(%zu more lines; -o serial.txt saves them all)\n",
                   count - 2 * (size_t)SERIAL_LINES);
    }
    free(text);
}

void report_print_tracking(const Tracking *tracking)
{
    putchar('\n');
    report_print_name("Tracking");
    printf("%s RMS from the level asked for, and %s at worst\n",
           target(tracking->rms, UNIT_VOLT).text, target(tracking->worst, UNIT_VOLT).text);
    report_print_name("");
    printf("%s RMS with no capacitor\n", target(tracking->pin_rms, UNIT_VOLT).text);
    for (size_t i = 0; i < fewer(tracking->hold_count, HOLDS_SHOWN); i++) {
        const Hold *hold = &tracking->holds[i];
        const Label band = quantity_brief(tracking->band, UNIT_VOLT);
        report_print_name(quantity_brief(hold->volts, UNIT_VOLT).text);
        printf("from %s: ", quantity_brief(hold->times.min, UNIT_SECOND).text);
        if (isnan(hold->settled))
            printf("never stays within \u00b1 %s", band.text);
        else
            printf("within \u00b1 %s after %s", band.text,
                   quantity_label(hold->settled, UNIT_SECOND, 4).text);
        printf(", and ends within %s\n", target(hold->end_error, UNIT_VOLT).text);
    }
    if (tracking->hold_count > HOLDS_SHOWN)
        printf("  (--json lists more, and --from starts later)\n");
}

void report_print_mapped(const Report *report)
{
    const Mapping *mapping = &report->scenario->mapping;
    const Mapped *mapped = &report->mapped;
    const double noise = 1e-13 * fabs(mapping->gain) * circuit_swing(&report->scenario->circuit);
    const struct {
        const char *name;
        double value;
    } rows[] = {
        {"Mean", mapped->mean},
        {scenario_is_fixed_pwm(report->scenario) ? "Ripple" : "Range", range_width(mapped->range)},
        {"Maximum", mapped->range.max},
        {"Minimum", mapped->range.min},
        {"Final", mapped->final},
    };
    report_print_name("");
    puts(report->scenario->device.kind ? mapping->name.text : "After the amplifier");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        report_print_name(rows[i].name);
        puts(quantity_label_symbol(fabs(rows[i].value) < noise ? 0 : rows[i].value,
                                   mapping->unit.text, REPORT_FIGURES)
                 .text);
    }
    if (mapped->limited > 0) {
        report_print_name(report->scenario->device.kind ? "Stalled" : "Clipped");
        printf("%s of the time\n", percent_label(mapped->limited, 3).text);
    }
}

void report_print_device(const Scenario *scenario)
{
    const Device *device = &scenario->device;
    const Mapping *mapping = &scenario->mapping;
    const double ratio = scenario_period(scenario) / network_tau(scenario->network);
    const Label top = quantity_brief_symbol(mapping_apply(mapping, scenario->circuit.pins[0].high),
                                            mapping->unit.text);
    report_print_name("Device");
    if (device->kind == DEVICE_LED)
        printf("an LED of %s behind %s, as the eye averages it\n",
               quantity_brief(device->forward, UNIT_VOLT).text,
               quantity_brief(device->resistance, UNIT_OHM).text);
    else if (device->kind == DEVICE_FAN)
        printf("a fan of %s, which stalls below a duty of %g %%\n", top.text, 100 * device->stall);
    else
        printf("%s, which heads for %s while the pin is high\n", mapping->name.text, top.text);
    report_print_name("");
    printf("T_R = %s, T/T_R = %.4g: %s\n",
           quantity_brief(network_tau(scenario->network), UNIT_SECOND).text, ratio,
           device_smoothness(device->kind, ratio));
    report_print_name("Assumes");
    puts(device_assumptions(device->kind));
}

void report_print_dimming(const Report *report)
{
    const Dimming dimming = report_dimming(report);
    putchar('\n');
    report_print_name("Current");
    printf("%s while on, %s on average\n", target(dimming.peak_current, UNIT_AMPERE).text,
           target(dimming.mean_current, UNIT_AMPERE).text);
    report_print_name("Power");
    printf("%s from the supply, of which %s reaches the LED\n",
           quantity_label_symbol(dimming.supplied, "W", 3).text,
           percent_label(dimming.efficiency, 3).text);
    if (dimming.mean_current > 0)
        printf(
            "\n  A potentiometer of %s in series gives the same light. It too delivers %s, the\n"
            "  forward voltage over the supply's, and it burns %s where the switch burns none.\n",
            target(dimming.potentiometer, UNIT_OHM).text, percent_label(dimming.efficiency, 3).text,
            quantity_label_symbol(dimming.potentiometer_heat, "W", 3).text);
}

void report_print_corners(const Corners *corners, const char *unit)
{
    const struct {
        const char *name;
        Range range;
        const char *unit;
    } rows[] = {{"Mean", corners->mean, unit},
                {"Ripple", corners->ripple, unit},
                {"Settling", corners->settling, "s"}};
    printf("\n  Over the %zu corners of the parts' tolerances:\n", corners->count);
    report_print_name("");
    printf("%-*sMost\n", REPORT_VALUE_WIDTH, "Least");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        report_print_name(rows[i].name);
        print_cell(quantity_label_symbol(rows[i].range.min, rows[i].unit, REPORT_FIGURES));
        puts(quantity_label_symbol(rows[i].range.max, rows[i].unit, REPORT_FIGURES).text);
    }
}
