#include "cli/report.h"

#include <stdlib.h>

#include "analysis/steady.h"
#include "base/path.h"
#include "base/quantity.h"
#include "cli/terminal.h"

enum { NAME_WIDTH = 12, VALUE_WIDTH = 15, FIGURES = 6, SERIAL_LINES = 12 };

void report_check_settled(Scenario *scenario, const Run *run)
{
    if (!scenario_is_fixed_pwm(scenario))
        return;
    const Engine engine = scenario_engine(scenario);
    const Steady steady = steady_state(&engine.ladder, engine_rhythm(&engine));
    const double step = fabs(steady.mean - engine_output(&engine));
    const double swing = scenario->circuit.high - scenario->circuit.low;
    const double settled = steady_reached(&engine, SETTLING_BAND * greater(step, 1e-6 * swing));
    if (run->duration < settled)
        warnings_add(&scenario->warnings,
                     "the run ended at %s, before the output had settled; that takes %s, so give a "
                     "longer --duration, or --set start=steady",
                     quantity_brief(run->duration, UNIT_SECOND).text,
                     quantity_label(settled, UNIT_SECOND, 3).text);
}

static void print_name(const char *name)
{
    terminal_print_cell(label_format("  %s", name).text, NAME_WIDTH);
}

static Label seconds(double value)
{
    if (value >= 2 * 86400)
        return label_format("%.6g days", value / 86400);
    return value >= 2 * 3600 ? label_format("%.6g h", value / 3600)
                             : quantity_brief(value, UNIT_SECOND);
}

static Label percent(double share)
{
    return label_format("%.6g %%", 100 * share);
}

static void print_source(const Scenario *scenario, const Engine *engine)
{
    const Circuit *circuit = &scenario->circuit;
    const char *looping = scenario->loop ? ", looping" : "";
    const Label length = seconds(scenario_source_length(scenario));
    print_name("Source");
    if (scenario->type == SOURCE_TRACE)
        printf("%s, recorded for %s%s", scenario->channel->name, length.text, looping);
    else if (scenario->firmware)
        printf("pin %s of an emulated Uno, running %s", uno_pin_name(scenario->firmware->pin).text,
               path_name(scenario->source_path));
    else
        printf("PWM at %s", quantity_brief(1 / scenario->pwm.period, UNIT_HERTZ).text);
    if (scenario->pwm.script)
        printf(", following a script of %s%s", length.text, looping);
    if (scenario_is_fixed_pwm(scenario))
        printf(", duty %s", percent(engine_rhythm(engine).t1 / scenario->pwm.period).text);
    printf(", %s to %s", quantity_brief(circuit->low, UNIT_VOLT).text,
           quantity_brief(circuit->high, UNIT_VOLT).text);
    if (circuit->pin_resistance > 0)
        printf(", behind %s", quantity_brief(circuit->pin_resistance, UNIT_OHM).text);
    putchar('\n');
}

static void print_filter(const Scenario *scenario, const Ladder *ladder, const Periods *periods)
{
    const Circuit *circuit = &scenario->circuit;
    print_name("Filter");
    for (size_t i = 0; i < circuit->stage_count; i++)
        printf("%s%s and %s", i > 0 ? ", then " : "",
               quantity_brief(circuit->stages[i].r, UNIT_OHM).text,
               quantity_brief(circuit->stages[i].c, UNIT_FARAD).text);
    if (isfinite(circuit->load))
        printf(", loaded by %s", quantity_brief(circuit->load, UNIT_OHM).text);
    putchar('\n');
    print_name("");
    printf("%s\u03c4 = %s", ladder->order > 1 ? "slowest " : "", seconds(ladder_tau(ladder)).text);
    if (scenario->type == SOURCE_PWM || periods->count > 0)
        printf(", \u03c4/T = %.4g", ladder_tau(ladder) / scenario_period(scenario));
    printf(", settles to 1 %% in %s\n",
           quantity_label(steady_settling(ladder, SETTLING_BAND), UNIT_SECOND, 4).text);
}

static void print_run(const Scenario *scenario, const Run *run)
{
    const Start start = scenario->start;
    const Periods *periods = &run->measure.periods;
    print_name("Run");
    printf("%s from %s, %llu edge%s\n", seconds(run->duration).text,
           start.kind == START_STEADY ? "the steady state"
           : start.volts == 0         ? "rest"
                                      : quantity_brief(start.volts, UNIT_VOLT).text,
           (unsigned long long)run->edges, run->edges == 1 ? "" : "s");
    print_name("Measured");
    if (run->window.min > 0 && run->window.max >= run->duration * (1 - 1e-15))
        printf("over the last %s", seconds(run->measure.time.total).text);
    else
        printf("from %s to %s", seconds(run->window.min).text, seconds(run->window.max).text);
    printf(", %.0f whole period%s\n", periods->count, periods->count == 1 ? "" : "s");
}

/* What rounding leaves of nothing is shown as nothing. */
static Label volts(const Circuit *circuit, double value)
{
    const double noise = 1e-15 * greater(fabs(circuit->high), fabs(circuit->low));
    return quantity_label(fabs(value) < noise ? 0 : value, UNIT_VOLT, FIGURES);
}

static void print_row(const char *name, Label simulated, Label theory)
{
    print_name(name);
    terminal_print_cell(simulated.text, theory.text[0] ? VALUE_WIDTH : 0);
    puts(theory.text);
}

static void print_output(const Scenario *scenario, const Engine *engine, const Run *run)
{
    const Circuit *circuit = &scenario->circuit;
    const Measure *measure = &run->measure;
    const bool fixed = scenario_is_fixed_pwm(scenario);
    const Steady steady =
        fixed ? steady_state(&engine->ladder, engine_rhythm(engine)) : (Steady){0};
    const struct {
        const char *name;
        double simulated, theory;
    } rows[] = {
        {"Mean", measure_mean(measure), steady.mean},
        {fixed ? "Ripple" : "Range", range_width(measure->output), range_width(steady.output)},
        {"Maximum", measure->output.max, steady.output.max},
        {"Minimum", measure->output.min, steady.output.min},
        {"RMS", measure_rms(measure), steady.rms},
    };
    print_row("", (Label){"Simulated"}, label_format(fixed ? "Theory, steady state" : "Theory"));
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Label theory = fixed ? volts(circuit, rows[i].theory) : (Label){""};
        if (i == 0 && !fixed) {
            const double duty = measure->time_high.total / measure->time.total;
            theory = label_format("%s, from the mean duty",
                                  volts(circuit, steady_mean(circuit, duty)).text);
        }
        print_row(rows[i].name, volts(circuit, rows[i].simulated), theory);
    }
    print_row("Final", volts(circuit, run->final), (Label){""});
}

/* A mean, and the extremes if they differ from it. */
static void print_time(const char *name, double mean, Range range)
{
    const Label spread = label_format("%s to %s", seconds(range.min).text, seconds(range.max).text);
    print_row(name, quantity_label(mean, UNIT_SECOND, FIGURES),
              range_width(range) > 1e-7 * range.max ? spread : (Label){""});
}

static void print_periods(const Periods *periods)
{
    const double period = periods->length.total / periods->count;
    const double t1 = periods->t1.total / periods->count;
    putchar('\n');
    print_time("Period T", period, periods->lengths);
    print_time("High t1", t1, periods->t1s);
    print_time("Low t2", period - t1, RANGE_EMPTY);
    print_row("Duty", percent_label(t1 / period, FIGURES), (Label){""});
}

static void print_against(const char *name, double mean, Range range, double intended)
{
    const double jitter = round(range_width(range) * UNO_CLOCK) / UNO_CLOCK;
    print_name(name);
    terminal_print_cell(seconds(intended).text, VALUE_WIDTH);
    terminal_print_cell(quantity_label(mean, UNIT_SECOND, FIGURES).text, VALUE_WIDTH);
    terminal_print_cell(
        label_format(intended > 0 ? "%+.2f %%" : "", round(1e4 * (mean / intended - 1)) / 100 + 0)
            .text,
        VALUE_WIDTH);
    puts(jitter > 0 ? label_format("%s, from %s to %s", quantity_label(jitter, UNIT_SECOND, 3).text,
                                   seconds(range.min).text, seconds(range.max).text)
                          .text
                    : "none");
}

static void print_intended(Rhythm intended, const Periods *periods)
{
    putchar('\n');
    print_name("");
    printf("%-*s%-*s%-*sJitter\n", VALUE_WIDTH, "Intended", VALUE_WIDTH, "Real", VALUE_WIDTH,
           "Difference");
    print_against("Period T", periods->length.total / periods->count, periods->lengths,
                  rhythm_period(intended));
    print_against("High t1", periods->t1.total / periods->count, periods->t1s, intended.t1);
    print_row("Duty", percent(intended.t1 / rhythm_period(intended)),
              percent_label(periods->t1.total / periods->length.total, FIGURES));
}

/* Of a long log, its beginning and its end. */
static void print_serial(const Scenario *scenario)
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
            print_name(i == 0 ? "Serial" : "");
        if (shown)
            printf("%.*s\n", (int)slice_length(line), line.at);
        else if (i == SERIAL_LINES)
            printf("(%zu more lines; -o serial.txt saves them all)\n",
                   count - 2 * (size_t)SERIAL_LINES);
    }
    free(text);
}

static void print_approximation(const Engine *engine)
{
    const Ladder *ladder = &engine->ladder;
    const Rhythm rhythm = engine_rhythm(engine);
    const double exact = range_width(steady_state(ladder, rhythm).output);
    const double rough = steady_small_ripple(ladder, rhythm);
    if (ladder->order == 1 && rough > 0 && exact > 0)
        printf("\n  The small-ripple rule, V d (1 - d) T/\u03c4, gives %s (%+.2f %%).\n",
               volts(&ladder->circuit, rough).text, greater(100 * (rough / exact - 1), 0));
}

void report_print(const Scenario *scenario, const Run *run)
{
    const Engine engine = scenario_engine(scenario);
    terminal_print_cell(scenario->title, 0);
    puts("\n");
    print_source(scenario, &engine);
    print_filter(scenario, &engine.ladder, &run->measure.periods);
    print_run(scenario, run);
    putchar('\n');
    print_output(scenario, &engine, run);
    if (run->measure.periods.count > 0 && rhythm_period(scenario->intended) > 0)
        print_intended(scenario->intended, &run->measure.periods);
    else if (run->measure.periods.count > 0)
        print_periods(&run->measure.periods);
    if (scenario->firmware)
        print_serial(scenario);
    if (scenario_is_fixed_pwm(scenario))
        print_approximation(&engine);
}
