#include "cli/reports/comparison.h"

#include "base/quantity.h"
#include "cli/terminal.h"

enum { NAME_WIDTH = 12, PREDICTED_WIDTH = 13, MEASURED_WIDTH = 22, LINE_WIDTH = 80 };

static const char *drive_words(const Comparison *comparison)
{
    const Drive *drive = &comparison->fit.model.drive;
    if (comparison->request.channels.input)
        return comparison->request.channels.input->name;
    if (drive->kind == DRIVE_PATTERN)
        return "not captured; the scenario's, aligned to the output";
    return drive->kind == DRIVE_PERIODIC || drive->edge_count > 0
               ? "not captured; its edges are recovered from the output"
               : "not captured; one rise or fall is under way";
}

static void print_row(bool predicts, const char *name, Label predicted, Label measured,
                      Label difference)
{
    terminal_print_cell(label_format("  %s", name).text, NAME_WIDTH);
    if (predicts)
        terminal_print_cell(predicted.text, PREDICTED_WIDTH);
    terminal_print_cell(measured.text, difference.text[0] ? MEASURED_WIDTH : 0);
    puts(difference.text);
}

static Label difference_of(ValuePair figure)
{
    const double share = figure.measured / figure.predicted - 1;
    if (!isfinite(share))
        return (Label){""};
    return share > 1 ? label_format("\u00d7 %.3g", share + 1)
                     : label_format("%+.1f %%", 100 * share);
}

static void print_figure(bool predicts, const char *name, ValuePair figure, Unit unit)
{
    if (!isnan(figure.measured) || !isnan(figure.predicted))
        print_row(predicts, name, quantity_label(figure.predicted, unit, 4),
                  quantity_label(figure.measured, unit, 4), difference_of(figure));
}

static void print_table(const Comparison *comparison)
{
    const bool predicts = comparison->request.scenario;
    const ValuePair duty = comparison->duty;
    const ValuePair mean = comparison->mean;
    const Label none = {""};
    print_row(predicts, "", (Label){"Predicted"}, (Label){"Measured"},
              predicts ? (Label){"Difference"} : none);
    print_figure(predicts, "Period", comparison->period, UNIT_SECOND);
    if (!isnan(duty.measured) || !isnan(duty.predicted))
        print_row(predicts, "Duty", percent_label(duty.predicted, 4),
                  percent_label(duty.measured, 4),
                  isnan(duty.measured - duty.predicted)
                      ? none
                      : label_format("%+.2f points", 100 * (duty.measured - duty.predicted)));
    /* A mean near 0 V gets its difference in volts, since a percentage would be huge. */
    const bool small = fabs(mean.predicted) < 0.1 * comparison->ripple.predicted;
    Label miss =
        small ? quantity_label(mean.measured - mean.predicted, UNIT_VOLT, 2) : difference_of(mean);
    if (predicts && comparison->fit.ac_coupled)
        miss = (Label){"AC-coupled"};
    print_row(predicts, "Mean", quantity_label(mean.predicted, UNIT_VOLT, 4),
              quantity_label(mean.measured, UNIT_VOLT, 4), miss);
    print_figure(predicts, isnan(duty.measured) ? "Range" : "Ripple", comparison->ripple,
                 UNIT_VOLT);
    print_row(predicts, "\u03c4", quantity_label(comparison->tau.predicted, UNIT_SECOND, 4),
              comparison_tau_label(comparison), difference_of(comparison->tau));
}

static void print_paragraph(const char *text)
{
    size_t column = LINE_WIDTH;
    for (Slice rest = slice_of(text), word; word = slice_word(&rest), !slice_is_empty(word);) {
        const Label label = label_format("%.*s", SLICE_ARGS(word));
        const bool is_unit = word.at - text > 1 && is_digit(word.at[-2]); /* kept with its number */
        const bool wraps =
            column + text_width(label.text) >= LINE_WIDTH && (!is_unit || word.at == text);
        printf("%s%s", wraps ? "\n  " : " ", label.text);
        column = (wraps ? 2 : column + 1) + text_width(label.text);
    }
    putchar('\n');
}

static void print_verdict(const Comparison *comparison)
{
    const double percent = 100 * comparison->request.tolerance;
    if (comparison->verdict == VERDICT_NOT_RC)
        puts("Not RC: this is not the response of a low-pass RC filter.");
    else if (comparison->verdict == VERDICT_DIFFERS)
        printf("Differs: an RC response, but not within %g %% of the prediction.\n", percent);
    else if (!comparison->tau_known)
        puts(
            "Agrees, as far as it goes: it could be an RC response, but \u03c4 is not determined.");
    else if (comparison->request.scenario)
        printf("Agrees: an RC response, within %g %% of the prediction.\n", percent);
    else
        puts("Agrees: an RC response. Give a scenario, or --r and --c, to judge its values.");
}

static void print_run(RunTau run)
{
    terminal_print_cell(label_format("  %s", run.name.text).text, NAME_WIDTH + PREDICTED_WIDTH);
    puts(quantity_with_error(run.tau, run.tau_error, UNIT_SECOND).text);
}

static void print_runs(const RunTaus *runs)
{
    enum { RUNS_SHOWN = 12 };
    printf("\n\u03c4 of each of the %zu runs:\n\n", runs->count);
    for (size_t i = 0; i < fewer(runs->count, RUNS_SHOWN); i++)
        print_run(runs->items[i]);
    if (runs->count > RUNS_SHOWN)
        puts("  (--json lists them all)");
    print_run(runs_mean(runs));
}

void comparison_print(const FileComparison *lab)
{
    const Comparison *comparison = &lab->comparison;
    const Model *model = &comparison->fit.model;
    const Series *series = &comparison->series;
    terminal_print_cell(lab->title, 0);
    printf("\n\n  Input     %s\n  Output    %s\n", drive_words(comparison),
           comparison->request.channels.output->name);
    if (lab->choice.reason.message[0])
        printf("  Because   %s\n", lab->choice.reason.message);
    if (comparison->verdict != VERDICT_NOT_RC) {
        printf("  Fit       %zu samples", series_count(series, SAMPLE_USED) * series->block);
        if (series->block > 1)
            printf(" in blocks of %zu", series->block);
        if (comparison->fit.levels_known && !isnan(comparison->low.measured))
            printf(", gain %.3f, offset %s", model->gain,
                   quantity_label(model->offset, UNIT_VOLT, 2).text);
        else if (!isnan(comparison->low.measured))
            printf(", levels %s and %s", quantity_label(model->drive.levels.min, UNIT_VOLT, 3).text,
                   quantity_label(model->drive.levels.max, UNIT_VOLT, 3).text);
        printf(", residual %s RMS\n", quantity_label(model->rms, UNIT_VOLT, 2).text);
    }
    putchar('\n');
    print_table(comparison);
    putchar('\n');
    print_verdict(comparison);
    for (size_t i = 0; i < comparison->findings.count; i++)
        print_paragraph(comparison->findings.items[i]);
    if (lab->runs.count > 0)
        print_runs(&lab->runs);
}

static cJSON *fit_json(const Comparison *comparison)
{
    const Model *model = &comparison->fit.model;
    const Series *series = &comparison->series;
    const bool has_levels = !isnan(comparison->low.measured);
    cJSON *fit = cJSON_CreateObject();
    json_add_number(fit, "tau", comparison->tau.measured);
    json_add_number(fit, "tau_error", comparison->tau.measured * comparison->fit.tau_error);
    json_add_number(fit, "gain", has_levels ? model->gain : NAN);
    json_add_number(fit, "offset", has_levels ? model->offset : NAN);
    json_add_number(fit, "rms", model->rms);
    json_add_number(fit, "start", model->start);
    json_add_number(fit, "low", comparison->low.measured);
    json_add_number(fit, "high", comparison->low.measured + comparison->swing.measured);
    cJSON_AddBoolToObject(fit, "gain_assumed", model->gain_assumed);
    cJSON_AddBoolToObject(fit, "ac_coupled", comparison->fit.ac_coupled);
    json_add_number(fit, "samples", (double)(series_count(series, SAMPLE_USED) * series->block));
    json_add_number(fit, "block", (double)series->block);
    cJSON *left_out = cJSON_AddObjectToObject(fit, "left_out");
    json_add_number(left_out, "blank", (double)series->blanks);
    json_add_number(left_out, "clipped",
                    (double)(series_count(series, SAMPLE_CLIPPED) * series->block));
    json_add_number(left_out, "false",
                    (double)(series_count(series, SAMPLE_FALSE) * series->block));
    const Circuit circuit = comparison_fitted_circuit(comparison);
    const bool r_stated = comparison->request.scenario || comparison->request.resistance > 0;
    json_add_number(fit, "c",
                    r_stated && comparison->tau_known && circuit_is_one_stage(&circuit)
                        ? circuit.stages[0].c
                        : NAN);
    return fit;
}

static void add_run(cJSON *object, RunTau run)
{
    cJSON_AddStringToObject(object, "name", run.name.text);
    json_add_number(object, "tau", run.tau);
    json_add_number(object, "tau_error", run.tau_error);
}

cJSON *comparison_json(const FileComparison *lab)
{
    const Comparison *comparison = &lab->comparison;
    const Pairing channels = comparison->request.channels;
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "verdict", verdict_name(comparison->verdict));
    cJSON_AddItemToObject(root, "input",
                          channels.input ? cJSON_CreateString(channels.input->name)
                                         : cJSON_CreateNull());
    cJSON_AddStringToObject(root, "output", channels.output->name);
    cJSON_AddStringToObject(root, "because", lab->choice.reason.message);
    cJSON_AddItemToObject(root, "fit", fit_json(comparison));
    cJSON *runs = cJSON_AddArrayToObject(root, "runs");
    for (size_t i = 0; i < lab->runs.count; i++)
        add_run(json_append_object(runs), lab->runs.items[i]);
    if (lab->runs.count > 0)
        add_run(cJSON_AddObjectToObject(root, "mean_of_runs"), runs_mean(&lab->runs));

    cJSON *measured = cJSON_AddObjectToObject(root, "measured");
    cJSON *nominal = comparison->request.scenario ? cJSON_AddObjectToObject(root, "nominal") : NULL;
    const struct {
        const char *key;
        ValuePair figure;
    } rows[] = {{"period", comparison->period},
                {"duty", comparison->duty},
                {"mean", comparison->mean},
                {"ripple", comparison->ripple},
                {"tau", comparison->tau}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        json_add_number(measured, rows[i].key, rows[i].figure.measured);
        if (nominal)
            json_add_number(nominal, rows[i].key, rows[i].figure.predicted);
    }
    if (nominal) {
        json_add_number(nominal, "rms", comparison->nominal_rms);
        json_add_number(nominal, "max", comparison->nominal_max);
    }
    json_append_texts(cJSON_AddArrayToObject(root, "diagnosis"), &comparison->findings);
    return root;
}
