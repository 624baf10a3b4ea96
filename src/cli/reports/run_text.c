#include "cli/reports/run_text.h"

#include "base/path.h"
#include "base/quantity.h"
#include "circuit/response.h"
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

static Label ohms_label(double ohms)
{
    return isinf(ohms) ? (Label){"open"} : quantity_brief(ohms, UNIT_OHM);
}

static void print_pwm(const Pwm *pwm)
{
    printf("PWM at %s", quantity_brief(1 / pwm->period, UNIT_HERTZ).text);
    if (pwm->script)
        printf(", following a script of %s%s", seconds(pwm->script->length).text,
               pwm->loop ? ", looping" : "");
    else
        printf(", duty %.6g %%",
               100 * (pwm->dithered ? pwm->duty : pwm_round_duty(pwm, pwm->duty)));
    printf("%s%s%s", pwm->dithered ? ", dithered" : "", pwm->centred ? ", centred" : "",
           pwm->inverted ? ", inverted" : "");
}

/* `node` is named if there are several sources. */
static void print_source(const Scenario *scenario, const char *node)
{
    const Pin *pin = &scenario->circuit.pins[0];
    report_print_name("Source");
    if (node)
        printf("%s: ", node);
    if (scenario->type == SOURCE_TRACE)
        printf("%s, recorded for %s%s", scenario->channel->name,
               seconds(scenario_source_length(scenario)).text, scenario->loop ? ", looping" : "");
    else if (scenario->firmware)
        printf("pin %s of an emulated Uno, running %s",
               uno_pin_name(scenario->firmware->pins[0].number).text,
               path_name(scenario->source_path));
    else
        print_pwm(&scenario->pwm);
    printf(", %s to %s", quantity_brief(pin->low, UNIT_VOLT).text,
           quantity_brief(pin->high, UNIT_VOLT).text);
    if (pin->r_high != pin->r_low)
        printf(", %s when high and %s when low", ohms_label(pin->r_high).text,
               ohms_label(pin->r_low).text);
    else if (pin->r_high > 0)
        printf(", behind %s", ohms_label(pin->r_high).text);
    putchar('\n');
}

static void print_parts(const Circuit *circuit)
{
    enum { PARTS_A_LINE = 6 };
    report_print_name(circuit->stage_count > 0 ? "Filter" : "Circuit");
    for (size_t i = 0; i < circuit->stage_count; i++)
        printf("%s%s", i > 0 ? ", then " : "", stage_label(&circuit->stages[i]).text);
    if (isfinite(circuit->load))
        printf(", loaded by %s", quantity_brief(circuit->load, UNIT_OHM).text);
    for (size_t i = 0; circuit->stage_count == 0 && i < circuit->part_count; i++) {
        const Part *part = &circuit->parts[i];
        printf("%s %s%s", part->name,
               part->kind == OP_AMP ? "op-amp"
                                    : quantity_brief(part->value, part_unit(part->kind)).text,
               i + 1 < circuit->part_count ? "," : ";");
        putchar((i + 1) % PARTS_A_LINE == 0 ? '\n' : ' ');
        if ((i + 1) % PARTS_A_LINE == 0)
            report_print_name("");
    }
    if (circuit->stage_count == 0)
        printf("measured at %s", circuit->node_names[circuit->output]);
    putchar('\n');
}

static void print_filter(const Scenario *scenario, const Periods *periods)
{
    const Network *network = scenario->network;
    const double tau = network_tau(network);
    const double settling = scenario_settling(scenario);
    const double overshoot = steady_overshoot(network);
    const double cutoff = response_summarise(network).cutoff;
    print_parts(&scenario->circuit);

    report_print_name("");
    if (tau > 0)
        printf("%s\u03c4 = %s, ", network->average->order > 1 ? "slowest " : "", seconds(tau).text);
    if (tau > 0 && (scenario->type == SOURCE_PWM || periods->count > 0))
        printf("\u03c4/T = %.4g, ", tau / scenario_period(scenario));
    if (isinf(settling))
        puts("never settles");
    else
        printf("settles to %s in %s\n", scenario_band_label(scenario).text,
               quantity_label(settling, UNIT_SECOND, 4).text);
    if (!isfinite(cutoff))
        return;
    report_print_name("");
    printf("cutoff (\u22123 dB) at %s", quantity_label(cutoff, UNIT_HERTZ, 4).text);
    if (overshoot > 0)
        printf(", overshoots a step by %s", percent_label(overshoot, 3).text);
    putchar('\n');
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
    const double noise = 1e-14 * greater(fabs(circuit->pins[0].high), fabs(circuit->pins[0].low));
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
    const Steady steady = scenario_is_fixed_pwm(scenario) ? steady_of_engine(engine) : (Steady){0};
    const bool fixed = steady.exists;
    const bool has_mean = network_is_plain_filter(scenario->network) && circuit->dc_gain != 0 &&
                          !(scenario->firmware && scenario->firmware->has_circuit);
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
              label_format("%s%s%s", fixed || has_mean ? "Theory" : "",
                           fixed ? ", steady state" : "",
                           report->part_period ? ", over whole periods" : ""));
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Label theory = fixed ? volts(circuit, rows[i].theory) : (Label){""};
        if (i == 0 && !fixed && has_mean) {
            const double duty = measure->time_high.total / measure->time.total;
            theory = label_format("%s, from the mean duty",
                                  volts(circuit, circuit_mean(circuit, duty)).text);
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
    const PeriodTiming timing = engine_timing(engine);
    const double exact = range_width(steady_range(engine->network, timing));
    const double rough = steady_small_ripple(engine->network, timing);
    if (rough > 0 && exact > 0)
        printf("\n  The small-ripple rule, V d (1 - d) T/\u03c4, gives %s (%+.2f %%).\n",
               volts(engine_circuit(engine), rough).text, greater(100 * (rough / exact - 1), 0));
}

static void print_charges(const Engine *engine)
{
    const Charges charges = steady_charges(engine->network, engine_timing(engine));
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
    for (size_t k = 0; k <= scenario->other_count; k++)
        print_source(k == 0 ? scenario : scenario->others[k - 1],
                     scenario->other_count > 0
                         ? scenario->circuit.node_names[scenario->circuit.pins[k].node]
                         : NULL);
    if (is_filter)
        print_filter(scenario, periods);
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
    if (report->corners.count > 0)
        report_print_corners(&report->corners, mapping_unit(&scenario->mapping));
    if (report->tracked)
        report_print_tracking(&report->tracking);
    if (scenario->firmware)
        report_print_serial(scenario);
    if (scenario->device.kind == DEVICE_LED)
        report_print_dimming(report);
    if (scenario_is_fixed_pwm(scenario) && is_filter && circuit_is_one_stage(&scenario->circuit))
        print_approximation(&engine);
    if (scenario_has_formula(scenario) && scenario->view.extras.theory)
        print_charges(&engine);
}
