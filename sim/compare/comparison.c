#include "compare/comparison.h"

#include "base/quantity.h"
#include "circuit/steady.h"
#include "compare/judge.h"
#include "compare/projection.h"
#include "compare/thresholds.h"

/* Where the drive's levels had to be fitted, they are what the output heads for: gain is then 1. */
static void take_levels_from_fit(Comparison *comparison)
{
    Model *model = &comparison->fit.model;
    if (comparison->fit.levels_known || model->gain <= 0 || comparison->series.input)
        return;
    model->drive.levels = (Range){model->offset, model->offset + model->gain};
    model_project(model, &comparison->series, &comparison->fitted);
    model->gain = 1;
    model->offset = 0;
}

/* Over a record far shorter than τ, an offset cannot be told from a start. Take it as settled. */
static void steady_the_offset(Comparison *comparison)
{
    const Series *series = &comparison->series;
    Fit *fit = &comparison->fit;
    Model *model = &fit->model;
    if (fit->levels_known && model->drive.period > 0 && !model->steady &&
        model_tau(model) > series_span(series) &&
        fabs(series->output[0] - series->output[series->count - 1]) <
            NO_TREND * range_width(series->range) + TREND_NOISES * series->noise)
        model->offset = fit_mean(fit, series, series->output) -
                        model->gain * fit_mean(fit, series, comparison->fitted.level);
}

void comparison_predict(const Comparison *comparison, const Circuit *circuit, FitBuffers *buffers)
{
    const Series *series = &comparison->series;
    const Fit *fit = &comparison->fit;
    Model model = fit->model;
    double tau = model_tau(&model);
    filter_of(circuit, &model.filter, &tau, &(Error){""});
    model.log_tau = log(tau);
    if (comparison->request.scenario && fit->levels_known) {
        model.gain = nominal_gain(circuit);
        model.offset = fit->ac_coupled
                           ? -model.gain * fit_mean(fit, series, comparison->fitted.level)
                           : circuit->dc_offset;
        if (fit->model.gain > 0)
            model.start =
                model.offset + (model.start - fit->model.offset) * model.gain / fit->model.gain;
    }
    /* If the capture is of a wave that repeats, so is the prediction: find the start that does. */
    const double period = model.drive.period;
    if (!model.steady && model.drive.t1 > 0 && period > 0 && period < series_span(series)) {
        const Wave fitted = series_wave(series, comparison->fitted.curve);
        const Wave predicted = series_wave(series, buffers->curve);
        const bool repeats = fabs(wave_at(&fitted, period) - fitted.values[0]) <
                             REPEATS * range_width(series->range);
        model_trace(&model, series, buffers);
        if (repeats && model_tau(&model) < series_span(series))
            model.start +=
                (wave_at(&predicted, period) - model.start) / rise(period / model_tau(&model));
    }
    model_trace(&model, series, buffers);
}

/* Noise would widen the samples' own range, so it is the curve's: over its last period if it has
 * one. */
static double ripple_of(const Comparison *comparison, const double *curve)
{
    const Series *series = &comparison->series;
    const Model *model = &comparison->fit.model;
    const Drive *drive = &model->drive;
    if (model->steady && curve == comparison->fitted.curve) {
        Circuit circuit = comparison_fitted_circuit(comparison);
        circuit.pins[0].low = 0;
        circuit.pins[0].high = model->gain * range_width(drive->levels) / nominal_gain(&circuit);
        Network *network = network_make(&circuit, &(Error){""});
        const double t1 = clamp(drive->t1, 0, drive->period);
        const double ripple =
            network ? range_width(steady_range(network, (PeriodTiming){t1, drive->period - t1, 0}))
                    : NAN;
        network_free(network);
        return ripple;
    }
    const Wave all = series_wave(series, curve);
    const double from = isnan(comparison->duty.measured) ? 0 : series_span(series) - drive->period;
    const Wave part = wave_part(&all, (Range){from, INFINITY});
    return range_width(wave_summarise(&part).range);
}

static void measure_timing(Comparison *comparison)
{
    const Drive *drive = &comparison->fit.model.drive;
    double period = drive->period;
    double t1 = drive->t1;
    if (drive->kind == DRIVE_EDGES) {
        const Trace trace = {.starts_high = drive->starts_high,
                             .edges = {(double *)drive->edges, drive->edge_count, 0}};
        period = trace_mean_period(&trace, &t1);
        comparison->fit.model.drive.period = period;
        comparison->fit.model.drive.t1 = t1;
    } else if (drive->kind == DRIVE_PATTERN && !drive->pinned) {
        period *= drive->stretch;
        t1 = NAN;
    }
    if (period > 0) {
        comparison->period.measured = period;
        comparison->duty.measured = t1 / period;
    }
}

static void measure_figures(Comparison *comparison)
{
    const Series *series = &comparison->series;
    const Model *model = &comparison->fit.model;
    const Range levels = model->drive.levels;
    comparison->mean.measured = fit_mean(&comparison->fit, series, series->output);
    if (comparison->verdict == VERDICT_NOT_RC) {
        comparison->ripple.measured = range_width(series->range);
        if (!comparison->request.channels.input)
            comparison->period.measured = comparison->duty.measured = NAN;
        return;
    }
    comparison->ripple.measured = ripple_of(comparison, comparison->fitted.curve);
    comparison->tau.measured = comparison->tau_known ? model_tau(model) : NAN;
    if (model->gain > 0 && comparison->tau_known) {
        comparison->swing.measured = model->gain * range_width(levels);
        comparison->low.measured = model->offset + model->gain * model->filter.dc * levels.min;
    }
}

/* An input that is no PWM at all cannot be the scenario's, so its levels are taken as they are. */
static void predict_levels(Comparison *comparison)
{
    const Circuit *circuit = &comparison->circuit;
    const Drive *drive = &comparison->fit.model.drive;
    const bool is_the_pin = comparison->request.source_stated && drive->jump > 0;
    const Range levels =
        is_the_pin ? (Range){circuit->pins[0].low, circuit->pins[0].high} : drive->levels;
    if (comparison->fit.levels_known) {
        comparison->swing.predicted = nominal_gain(circuit) * range_width(levels);
        comparison->low.predicted = circuit->dc_offset + circuit->dc_gain * levels.min;
    }
}

static void predict_figures(Comparison *comparison)
{
    const Scenario *scenario = comparison->request.scenario;
    const Series *series = &comparison->series;
    const Fit *fit = &comparison->fit;
    const Circuit *circuit = &comparison->circuit;
    const bool stated = comparison->request.source_stated;
    comparison->nominal = fit_buffers_make(series->count, fit->model.filter.order);
    comparison_predict(comparison, circuit, &comparison->nominal);
    for (size_t i = 0; i < series->count; i++)
        comparison->nominal_max =
            greater(comparison->nominal_max, fabs(comparison->nominal.residuals[i]));
    comparison->nominal_rms = fit_buffers_rms(&comparison->nominal, series);
    comparison->mean.predicted = fit_mean(fit, series, comparison->nominal.curve);
    comparison->ripple.predicted = ripple_of(comparison, comparison->nominal.curve);

    predict_levels(comparison);
    if (!stated)
        return;
    comparison->period.predicted = scenario_period(scenario);
    const double duty = comparison->duty.predicted = scenario_duty(scenario);
    const PeriodTiming timing = {duty * scenario_period(scenario),
                                 (1 - duty) * scenario_period(scenario), 0};
    if (isnan(duty))
        return;
    if (!isnan(comparison->duty.measured) &&
        (fit->model.steady || scenario->start.kind == START_STEADY || series->input)) {
        const Period period = period_make(&timing, 1);
        const Steady steady = steady_state(scenario->network, &period);
        comparison->mean.predicted = steady.mean;
        comparison->ripple.predicted = range_width(steady.output);
    }
}

static void warn_of_samples(const Comparison *comparison, Warnings *warnings)
{
    const Series *series = &comparison->series;
    const size_t clipped = series_count(series, SAMPLE_CLIPPED) * series->block;
    const size_t false_ones = series_count(series, SAMPLE_FALSE) * series->block;
    if (series->blanks + clipped + false_ones > 0)
        warnings_add(warnings,
                     "left out of the fit: %zu blank, %zu clipped and %zu plainly false samples",
                     series->blanks, clipped, false_ones);
    if (series->input_blanks * series->block > series->blanks)
        warnings_add(warnings, "%zu blank samples of the input are bridged by straight lines",
                     series->input_blanks * series->block);
    if (series->cropped || comparison->fit.shortened)
        warnings_add(warnings,
                     "the record has more detail than one fit can use, so only %s to %s is "
                     "fitted; --from and --to choose another part",
                     quantity_label(series->origin, UNIT_SECOND, 4).text,
                     quantity_label(series->origin + series_span(series), UNIT_SECOND, 4).text);
}

bool comparison_make(const CompareRequest *request, Comparison *comparison, Warnings *warnings,
                     Error *error)
{
    const ValuePair unknown = {NAN, NAN};
    const Pairing channels = request->channels;
    const Scenario *scenario = request->scenario;
    const bool digital = channels.input && channels.input->kind == CHANNEL_DIGITAL;
    const Wave output = wave_part(&channels.output->wave, request->times);
    const Wave input =
        channels.input && !digital ? wave_part(&channels.input->wave, request->times) : (Wave){0};
    *comparison =
        (Comparison){*request,          .period = unknown, .duty = unknown,  .mean = unknown,
                     .ripple = unknown, .tau = unknown,    .swing = unknown, .low = unknown};
    if (!series_make(&output, input.count > 0 ? &input : NULL, &comparison->series, error))
        return FAIL_AT(error, "%s", channels.output->name);
    FilterModes filter = FILTER_ONE_STAGE;
    if (scenario) {
        comparison->circuit = scenario->circuit;
        if (comparison->series.input) /* the probe is on this side of the pin's own resistance */
            comparison->circuit.pins[0].r_high = comparison->circuit.pins[0].r_low = 0;
        if (!circuit_settle_dc(&comparison->circuit, error) ||
            !filter_of(&comparison->circuit, &filter, &comparison->tau.predicted, error))
            return false;
    }
    const FitHints hints = {
        scenario ? &comparison->circuit : NULL, request->source_stated ? scenario : NULL,
        digital ? &channels.input->trace : NULL, request->tolerance, channels.input_in_counts};
    comparison->fitted = fit_buffers_make(comparison->series.count, filter.order);
    comparison->fit = fit_series(&comparison->series, &hints, &comparison->fitted);
    take_levels_from_fit(comparison);
    measure_timing(comparison);
    steady_the_offset(comparison);

    comparison->verdict = judge_shape(comparison) ? VERDICT_AGREES : VERDICT_NOT_RC;
    measure_figures(comparison);
    if (scenario)
        predict_figures(comparison);
    if (comparison->verdict != VERDICT_NOT_RC) {
        judge_values(comparison);
        warn_of_samples(comparison, warnings);
    }
    return true;
}

Verdict comparison_judge_circuit(const Comparison *comparison, const Circuit *circuit,
                                 Warnings *findings)
{
    Comparison trial = *comparison; /* it shares the samples and the fit, which stay as they are */
    trial.circuit = *circuit;
    filter_of(circuit, &(FilterModes){0}, &trial.tau.predicted, &(Error){""});
    trial.findings = *findings;
    if (trial.request.scenario)
        predict_levels(&trial);
    judge_against_prediction(&trial);
    *findings = trial.findings;
    return trial.verdict;
}

void comparison_free(Comparison *comparison)
{
    series_free(&comparison->series);
    free(comparison->fit.pattern.items);
    fit_buffers_free(&comparison->fitted);
    fit_buffers_free(&comparison->nominal);
    names_free(&comparison->findings);
}
