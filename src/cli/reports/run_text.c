#include "cli/reports/run_text.h"

#include "base/path.h"
#include "base/quantity.h"
#include "circuit/steady.h"
#include "cli/reports/run_sections.h"
#include "cli/terminal.h"

static Label seconds(double value)
{
    if (value >= 2 * 86400)
        return label_format("%.6g days", value / 86400);
    return value >= 2 * 3600 ? label_format("%.6g h", value / 3600)
                             : quantity_brief(value, UNIT_SECOND);
}

static void print_source(const Scenario *scenario, const Engine *engine)
{
    const Circuit *circuit = &scenario->circuit;
    const char *looping = scenario->loop ? ", looping" : "";
    const Label length = seconds(scenario_source_length(scenario));
    report_print_name("Source");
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
        printf(", duty %.6g %%", 100 * (engine_timing(engine).t1 / scenario->pwm.period));
    printf(", %s to %s", quantity_brief(circuit->low, UNIT_VOLT).text,
           quantity_brief(circuit->high, UNIT_VOLT).text);
    if (circuit->pin_resistance > 0)
        printf(", behind %s", quantity_brief(circuit->pin_resistance, UNIT_OHM).text);
    putchar('\n');
}

static void print_filter(const Scenario *scenario, const Ladder *ladder, const Periods *periods)
{
    const Circuit *circuit = &scenario->circuit;
    report_print_name("Filter");
    for (size_t i = 0; i < circuit->stage_count; i++)
        printf("%s%s and %s", i > 0 ? ", then " : "",
               quantity_brief(circuit->stages[i].r, UNIT_OHM).text,
               quantity_brief(circuit->stages[i].c, UNIT_FARAD).text);
    if (isfinite(circuit->load))
        printf(", loaded by %s", quantity_brief(circuit->load, UNIT_OHM).text);
    putchar('\n');
    report_print_name("");
    printf("%s\u03c4 = %s", ladder->order > 1 ? "slowest " : "", seconds(ladder_tau(ladder)).text);
    if (scenario->type == SOURCE_PWM || periods->count > 0)
        printf(", \u03c4/T = %.4g", ladder_tau(ladder) / scenario_period(scenario));
    printf(", settles to %s in %s\n", scenario_band_label(scenario).text,
           quantity_label(scenario_settling(scenario, ladder), UNIT_SECOND, 4).text);
}

static Label start_label(Start start)
{
    if (start.kind == START_STEADY)
        return (Label){"the steady state"};
    if (start.kind == START_CYCLE)
        return (Label){"the loop's own cycle"};
    return start.volts == 0 ? (Label){"rest"} : quantity_brief(start.volts, UNIT_VOLT);
}

static void print_run(const Scenario *scenario, const Run *run)
{
    const Periods *periods = &run->measure.periods;
    report_print_name("Run");
    printf("%s from %s, %llu edge%s\n", seconds(run->duration).text,
           start_label(scenario->start).text, (unsigned long long)run->edges, plural(run->edges));
    report_print_name("Measured");
    if (run->window.min > 0 && run->window.max >= run->duration * (1 - 1e-15))
        printf("over the last %s", seconds(run->measure.time.total).text);
    else
        printf("from %s to %s", seconds(run->window.min).text, seconds(run->window.max).text);
    printf(", %.0f whole period%s\n", periods->count, plural((size_t)periods->count));
}

/* A value that is only rounding error is shown as 0. */
static Label volts(const Circuit *circuit, double value)
{
    const double noise = 1e-15 * greater(fabs(circuit->high), fabs(circuit->low));
    return quantity_label(fabs(value) < noise ? 0 : value, UNIT_VOLT, REPORT_FIGURES);
}

static void print_row(const char *name, Label simulated, Label theory)
{
    report_print_name(name);
    terminal_print_cell(simulated.text, theory.text[0] ? REPORT_VALUE_WIDTH : 0);
    puts(theory.text);
}

static void print_output(const Report *report, const Engine *engine)
{
    const Scenario *scenario = report->scenario;
    const Run *run = &report->run;
    const Circuit *circuit = &scenario->circuit;
    const Measure *measure = &run->measure;
    const bool fixed = scenario_is_fixed_pwm(scenario);
    const Steady steady =
        fixed ? steady_state(&engine->ladder, engine_timing(engine)) : (Steady){0};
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
    print_row("", (Label){"Simulated"},
              label_format("Theory%s%s", fixed ? ", steady state" : "",
                           report->part_period ? ", over whole periods" : ""));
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
    print_row(name, quantity_label(mean, UNIT_SECOND, REPORT_FIGURES),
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
    print_row("Duty", percent_label(t1 / period, REPORT_FIGURES), (Label){""});
}

static void print_approximation(const Engine *engine)
{
    const Ladder *ladder = &engine->ladder;
    const PeriodTiming timing = engine_timing(engine);
    const double exact = range_width(steady_state(ladder, timing).output);
    const double rough = steady_small_ripple(ladder, timing);
    if (ladder->order == 1 && rough > 0 && exact > 0)
        printf("\n  The small-ripple rule, V d (1 - d) T/\u03c4, gives %s (%+.2f %%).\n",
               volts(&ladder->circuit, rough).text, greater(100 * (rough / exact - 1), 0));
}

static void print_charges(const Engine *engine)
{
    const Charges charges = steady_charges(&engine->ladder, engine_timing(engine));
    printf("\n  The charge, with t from the rising edge, is Q1 = A e^(-t/\u03c4) + %s while high\n"
           "  and Q2 = D e^(-t/\u03c4)%s while low, where A = %s and D = %s.\n",
           quantity_brief_symbol(charges.high, "C").text,
           charges.low != 0
               ? label_format(" + %s", quantity_brief_symbol(charges.low, "C").text).text
               : "",
           quantity_label_symbol(charges.a, "C", REPORT_FIGURES).text,
           isfinite(charges.d) ? quantity_label_symbol(charges.d, "C", REPORT_FIGURES).text
                               : "too large to write");
}

void report_print(const Report *report)
{
    const Scenario *scenario = report->scenario;
    const Periods *periods = &report->run.measure.periods;
    const Engine engine = scenario_engine(scenario);
    const bool is_filter = !scenario->device.kind;
    terminal_print_cell(scenario->title, 0);
    puts("\n");
    print_source(scenario, &engine);
    if (is_filter)
        print_filter(scenario, &engine.ladder, periods);
    else
        report_print_device(scenario);
    print_run(scenario, &report->run);
    if (is_filter) {
        putchar('\n');
        print_output(report, &engine);
    }
    if (mapping_exists(&scenario->mapping)) {
        putchar('\n');
        report_print_mapped(report);
    }
    if (periods->count > 0 && timing_period(scenario->intended) > 0)
        report_print_intended(scenario->intended, periods);
    else if (periods->count > 0)
        print_periods(periods);
    if (report->tracked)
        report_print_tracking(&report->tracking);
    if (scenario->firmware)
        report_print_serial(scenario);
    if (scenario->device.kind == DEVICE_LED)
        report_print_dimming(report);
    if (scenario_is_fixed_pwm(scenario) && is_filter)
        print_approximation(&engine);
    if (scenario_has_formula(scenario) && scenario->view.extras.theory)
        print_charges(&engine);
}
