#include "compare/reading.h"

#include "compare/derived.h"
#include "compare/fit.h"
#include "compare/solve.h"
#include "compare/thresholds.h"

Pairing pairing_make(const Channel *input, const Channel *output)
{
    const bool is_analog = input && input->kind == CHANNEL_ANALOG;
    return (Pairing){
        input, output,
        is_analog && (!input->unit[0] || channel_is_counts(input) != channel_is_counts(output))};
}

/* A probe set wrongly makes the output ten times the input, but nothing passive makes it more. */
static bool is_amplified(const Series *series)
{
    const Wave input = series_wave(series, series->input);
    return series->spread > PROBE_FACTOR * range_width(wave_summarise(&input).range);
}

static void fit_reading(Reading *reading, Series *series)
{
    const Channel *input = reading->channels.input;
    FitBuffers buffers = fit_buffers_make(series->count, 1);
    Fit fit = {.model = {.drive.kind = DRIVE_MEASURED, .filter = FILTER_ONE_STAGE}};
    Model *model = &fit.model;
    if (series->input) {
        solve_scan(model, series, &buffers);
        solve_refine(model, series, &buffers);
        if (series->use[0] == SAMPLE_CLIPPED) { /* it may only be at rest, which shows the gain */
            series_change_use(series, SAMPLE_CLIPPED, SAMPLE_USED);
            solve_refine(model, series, &buffers);
        }
    } else {
        fit = fit_series(series, &(FitHints){.input = input ? &input->trace : NULL}, &buffers);
    }

    /* A copy fits well too, but it has not been filtered. */
    const bool filtered = model_tau(model) > series->resolution / 2 && model->gain >= 0;
    reading->misfit = greater(model->rms / series->spread, MISFIT_FLOOR) + (filtered ? 0 : 1);
    reading->tau = model_tau(model);
    reading->gain = model->gain;
    reading->at_noise =
        filtered && model->rms < CLOSE_NOISES * series->noise + CLOSE_SPREAD * series->spread;
    reading->is_faint =
        filtered && model->gain > FAINT_GAIN &&
        (double)series->count * (pow(series->spread / model->rms, 2) - 1) > FAINT_CHI_SQUARED;

    model->feeds_through = true;
    if (input && reading->misfit >= LIKELY)
        solve_scan(model, series, &buffers);
    reading->loose_misfit = lesser(model->rms / series->spread, reading->misfit);
    free(fit.pattern.items);
    fit_buffers_free(&buffers);
}

Reading reading_try(Pairing channels, Range times)
{
    Reading reading = {channels, INFINITY, .loose_misfit = INFINITY};
    const bool is_analog = channels.input && channels.input->kind == CHANNEL_ANALOG;
    const Wave output = wave_part(&channels.output->wave, times);
    const Wave input = is_analog ? wave_part(&channels.input->wave, times) : (Wave){0};
    Series series;
    Error unused;
    if (series_make(&output, input.count > 0 ? &input : NULL, &series, &unused) &&
        series.spread > 0 &&
        (series.input ? channels.input_in_counts || !is_amplified(&series)
                      : !is_analog && series.spread > 2 * series.noise))
        fit_reading(&reading, &series);
    series_free(&series);
    return reading;
}
