#include "compare/save.h"

#include "base/number.h"
#include "base/preferred.h"
#include "scenario/override.h"
#include "scenario/save.h"

static void write_cell(bool present, double value, FILE *file)
{
    fputc(',', file);
    if (present)
        fprintf(file, "%.9g", value);
}

void comparison_write_csv(const Comparison *comparison, FILE *file)
{
    const Series *series = &comparison->series;
    const FitBuffers *nominal = comparison->request.scenario ? &comparison->nominal : NULL;
    fprintf(file, "time (s),input (V),capture (V),fitted (V),residual (V)%s\n",
            nominal ? ",nominal (V),nominal residual (V)" : "");
    for (size_t i = 0; i < series->count; i++) {
        const bool used = series->use[i] == SAMPLE_USED;
        const double time = series->origin + series->times[i];
        fprintf(file, "%.12g", fabs(time) < 1e-9 * series->step ? 0 : time);
        write_cell(series->input || comparison->fit.model.gain > 0, comparison->fitted.level[i],
                   file);
        write_cell(used || series->use[i] == SAMPLE_CLIPPED, series->output[i], file);
        write_cell(true, comparison->fitted.curve[i], file);
        write_cell(used, comparison->fitted.residuals[i], file);
        if (nominal) {
            write_cell(true, nominal->curve[i], file);
            write_cell(used, nominal->residuals[i], file);
        }
        fputc('\n', file);
    }
}

static void set_text(cJSON *json, const char *key, const char *text)
{
    Error unused; /* the document has been read as a scenario, so it has the shape for these keys */
    scenario_override(json, key, text, &unused);
}

static void set_number(cJSON *json, const char *key, double value, const char *unit)
{
    set_text(json, key, label_format("%.6g%s", value, unit).text);
}

/* Edges at times of their own become a script of holds, on a period too short to matter. */
static void set_edges(cJSON *json, const Drive *drive, double span)
{
    cJSON *script = cJSON_CreateArray();
    double last = 0;
    for (size_t i = 0; i <= drive->edge_count; i++) {
        const double end = i < drive->edge_count ? clamp(drive->edges[i], last, span) : span;
        if (end - last < 1e-6 * span)
            continue;
        cJSON *step = json_append_object(script);
        cJSON_AddNumberToObject(step, "hold", drive->starts_high == (i % 2 == 0));
        cJSON_AddStringToObject(step, "for", label_format("%.6g s", end - last).text);
        last = end;
    }
    set_number(json, "source.period", preferred_down_125(span / 1e5), " s");
    cJSON_AddItemToObject(cJSON_GetObjectItem(json, "source"), "script", script);
}

static bool set_source(const Comparison *comparison, cJSON *json, Error *error)
{
    const Scenario *scenario = comparison->request.scenario;
    const Model *model = &comparison->fit.model;
    const bool stated = comparison->request.source_stated;
    if (scenario && stated && !scenario_is_fixed_pwm(scenario)) {
        scenario_put_source_path(json, scenario);
        return true;
    }
    const bool periodic = !isnan(comparison->duty.measured);
    if (!periodic && model->drive.kind != DRIVE_EDGES)
        return FAIL(error,
                    "the input is not PWM, so no scenario describes it; use the CSV or the figure");
    set_text(json, "source", "{}");
    if (stated && comparison->circuit.pins[0].r_high > 0)
        set_number(json, "source.resistance", comparison->circuit.pins[0].r_high, " ohm");
    if (periodic) {
        set_number(json, "source.period", comparison->period.measured, " s");
        set_number(json, "source.duty", 100 * clamp(comparison->duty.measured, 0, 1), "%");
        set_text(json, "start", "steady");
    } else {
        set_edges(json, &model->drive, series_span(&comparison->series));
        set_number(json, "start", model->start, " V");
        cJSON_DeleteItemFromObjectCaseSensitive(json, "duration");
    }
    return true;
}

static void set_levels(const Comparison *comparison, const Circuit *circuit, cJSON *json)
{
    const Model *model = &comparison->fit.model;
    const double loss = nominal_gain(circuit);
    Range levels = {lesser(model->start, model->offset), greater(model->start, model->offset)};
    if (model->gain > 0) {
        levels.min =
            comparison->fit.ac_coupled ? loss * model->drive.levels.min : comparison->low.measured;
        levels.max = levels.min + comparison->swing.measured;
    }
    set_number(json, "source.low", levels.min / loss, " V");
    set_number(json, "source.high", levels.max / loss, " V");
}

bool comparison_write_scenario(const Comparison *comparison, const cJSON *json, FILE *file,
                               Error *error)
{
    const Scenario *scenario = comparison->request.scenario;
    if (comparison->verdict == VERDICT_NOT_RC || !comparison->tau_known)
        return FAIL(
            error,
            "the capture gives no \u03c4, so there is no fitted scenario; leave this file out");
    Circuit circuit = comparison_fitted_circuit(comparison);
    cJSON *fitted = scenario ? cJSON_Duplicate(json, true) : cJSON_CreateObject();
    set_text(
        fitted, "caption",
        label_format("Fitted to a capture: \u03c4 = %s.", comparison_tau_label(comparison).text)
            .text);

    const bool described = set_source(comparison, fitted, error);
    if (described) {
        /* A script's levels may be in volts, which other pin voltages would turn into other duties.
         */
        const bool shows_levels = circuit.dc_gain > 0 && circuit.dc_offset == 0;
        if (shows_levels &&
            (!scenario || !comparison->request.source_stated || !scenario->pwm.script))
            set_levels(comparison, &circuit, fitted);
        if (!shows_levels) {
            set_number(fitted, "source.low", circuit.pins[0].low, " V");
            set_number(fitted, "source.high", circuit.pins[0].high, " V");
        }
        PartKind kind;
        Label name;
        double *value;
        for (size_t i = 0; (value = circuit_value(&circuit, i, &kind, &name)); i++)
            number_parse(slice_of(label_format("%.6g", *value).text), '.', value);
        scenario_put_filter(fitted, &circuit);
        scenario_write(fitted, file);
    }
    cJSON_Delete(fitted);
    return described;
}
