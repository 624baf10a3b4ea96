/* Is it an RC response at all? If not, what is it? */

#include "base/quantity.h"
#include "compare/correlation.h"
#include "compare/judge.h"
#include "compare/recover.h"
#include "compare/regression.h"
#include "compare/solve.h"
#include "compare/thresholds.h"

typedef struct {
    double count;
    double squares;        /* of the residuals */
    double pairs, repeats; /* products of residuals whole periods apart */
} Residuals;

/* Pairs each residual with one a whole number of periods later. A flaw of the curve repeats at
 * every such lag. Mains hum repeats only at some, so the lag is varied from sample to sample. */
static void add_residual(Residuals *sums, const Comparison *comparison, size_t index)
{
    const Series *series = &comparison->series;
    const Drive *drive = &comparison->fit.model.drive;
    const Wave residuals = series_wave(series, comparison->fitted.residuals);
    sums->count++;
    sums->squares += residuals.values[index] * residuals.values[index];
    if (!(drive->t1 > 0 && drive->period > 0) || series_span(series) < 2 * drive->period)
        return;

    const double periods = lesser(floor(series_span(series) / drive->period), SAMPLES_MOST);
    const double lag = drive->period * (double)(1 + index % (size_t)(periods - 1));
    sums->pairs++;
    sums->repeats += residuals.values[index] *
                     wave_at(&residuals, fmod(series->times[index] + lag, periods * drive->period));
}

/* The RMS error of the curve itself: the residuals less white noise. If the fit is nearly right,
 * hum and jitter are left out too, by counting only what repeats in every period. */
static double systematic_part(const Residuals *sums, const Comparison *comparison)
{
    const Series *series = &comparison->series;
    double square = sums->squares / greater(sums->count, 1) - pow(NOISE_MARGIN * series->noise, 2);
    if (sums->pairs > sums->count / 2 &&
        (series->input ||
         comparison->fit.model.rms < ROUGH_FIT * series->spread + 2 * series->noise))
        square = lesser(square, sums->repeats / sums->pairs);
    return sqrt(greater(square, 0));
}

static bool is_too_far_off(const Comparison *comparison)
{
    const Series *series = &comparison->series;
    const Model *model = &comparison->fit.model;
    const FitBuffers *buffers = &comparison->fitted;
    Residuals whole = {0};
    Residuals moving = {0};
    double to_go = 0;
    for (size_t i = 0; i < series->count; i++) {
        const double gap =
            model->offset + model->gain * model->filter.dc * buffers->level[i] - buffers->curve[i];
        if (series->use[i] == SAMPLE_USED)
            add_residual(&whole, comparison, i);
        if (series->use[i] == SAMPLE_USED && fabs(gap) > MOVING_GAP * range_width(series->range)) {
            add_residual(&moving, comparison, i);
            to_go += gap * gap;
        }
    }
    /* When an edge lasts only a few samples, the scope's own rise time is much of what is seen. */
    const double coarseness = series->step / model_tau(model);
    return systematic_part(&whole, comparison) >
               WHOLE_LIMIT * series->spread + WHOLE_NOISES * series->noise ||
           (coarseness < 1 && moving.count >= 4 &&
            systematic_part(&moving, comparison) >
                (MOVING_LIMIT + COARSE_ALLOWANCE * coarseness) * sqrt(to_go / moving.count));
}

/* Whether the curve explains no more than a fit to pure noise would. */
static bool is_flat(const Comparison *comparison)
{
    const Series *series = &comparison->series;
    const double rms = comparison->fit.model.rms;
    const double independent =
        (double)series->count / correlation_length(series, comparison->fitted.residuals);
    return series->spread <= 1e-12 * fabs(series->range.max) ||
           (series->spread < FLAT_NOISES * series->noise &&
            independent * (pow(series->spread / rms, 2) - 1) < FLAT_CHI_SQUARED);
}

/* How far the output goes past the levels that the fit has it head for, as a share of its range. */
static double overshoot(const Comparison *comparison)
{
    const Series *series = &comparison->series;
    const Wave curve = series_wave(series, comparison->fitted.curve);
    const Range fitted = wave_summarise(&curve).range;
    const double past = greater(series->range.max - fitted.max, fitted.min - series->range.min);
    return (past - PEAK_NOISES * series->noise) / range_width(series->range);
}

/* Whether each large swing is followed by smaller ones. */
static bool wiggles(const Series *series)
{
    const double range = range_width(series->range);
    EdgeTimes large = recover_edges(series, LARGE_SWING * range);
    EdgeTimes all =
        recover_edges(series, greater(SMALL_SWING * range, 2 * recover_noise_floor(series)));
    free(large.times.items);
    free(all.times.items);
    return large.times.count > 0 && all.times.count > 2 * large.times.count &&
           all.times.count < RINGS_A_SWING * large.times.count;
}

static double largest_jump(const Series *series)
{
    double largest = 0;
    for (size_t i = 2; i < series->count; i++)
        largest = greater(largest, fabs(series->output[i] - series->output[i - 2]));
    return largest / range_width(series->range);
}

static bool is_better_as_sine(const Comparison *comparison)
{
    const Series *series = &comparison->series;
    const Model *model = &comparison->fit.model;
    const double period = model->drive.period;
    if (comparison->request.channels.input || model->drive.kind == DRIVE_PATTERN || period == 0 ||
        period > series_span(series))
        return false;
    double *cosines = memory_allocate(2 * series->count, sizeof *cosines);
    double *sines = cosines + series->count;
    for (size_t i = 0; i < series->count; i++) {
        cosines[i] = cos(2 * PI * series->times[i] / period);
        sines[i] = sin(2 * PI * series->times[i] / period);
    }
    Regression regression = {{cosines, sines, series->output}, .count = 2};
    const double rms = regression_solve(&regression, series);
    free(cosines);
    return rms < CLEARLY_BETTER * model->rms;
}

/* Tests for the voltage across the resistor, which is the input less the filtered input. */
static bool explain_high_pass(Comparison *comparison)
{
    const Series *series = &comparison->series;
    Label tau = {""};
    bool high_pass;
    if (comparison->request.channels.input) {
        FitBuffers buffers = fit_buffers_make(series->count, 1);
        Model model = {comparison->fit.model.drive, FILTER_ONE_STAGE, .feeds_through = true};
        solve_scan(&model, series, &buffers);
        solve_refine(&model, series, &buffers);
        fit_buffers_free(&buffers);
        high_pass = model.rms < ROUGH_FIT * series->spread &&
                    fabs(model.gain + model.through) < HIGH_PASS_BALANCE * fabs(model.through);
        tau = label_format(", with \u03c4 about %s",
                           quantity_label(model_tau(&model), UNIT_SECOND, 2).text);
    } else {
        const double middle = range_middle(series->range);
        high_pass = largest_jump(series) > SPIKE_JUMP &&
                    series->spread < SPIKE_JUMP * range_width(series->range) &&
                    fabs(fit_mean(&comparison->fit, series, series->output) - middle) <
                        HIGH_PASS_BALANCE * range_width(series->range);
    }
    if (high_pass)
        warnings_add(
            &comparison->findings,
            "It jumps at each edge and then decays, as a high-pass filter's output does%s. The "
            "probe "
            "may be across the resistor, or R and C swapped: the capacitor goes to ground.",
            tau.text);
    return high_pass;
}

static void explain_misfit(Comparison *comparison)
{
    Warnings *findings = &comparison->findings;
    const Model *model = &comparison->fit.model;
    if (explain_high_pass(comparison))
        return;
    const bool unlike = model->rms > NO_FIT * comparison->series.spread;
    if (unlike ? wiggles(&comparison->series) : overshoot(comparison) > OVERSHOOT)
        warnings_add(findings,
                     "It overshoots or rings, which R and C alone cannot do. Look for an inductor, "
                     "a long ground lead or an amplifier.");
    else if (unlike)
        warnings_add(findings,
                     "No RC response comes near it. Check that the probe is on the capacitor, and "
                     "that the screen shows a few periods.");
    else
        warnings_add(
            findings,
            "Its rises and falls are not exponential. Straight ramps point to an amplifier's "
            "slew limit or a current source, and S-shaped ones to more than one stage.");
}

static bool judge_tau(Comparison *comparison)
{
    const Series *series = &comparison->series;
    const double tau = model_tau(&comparison->fit.model);
    const Label step = quantity_label(series->resolution, UNIT_SECOND, 2);
    const bool too_quick =
        tau < UNRESOLVED_TAU * series->resolution && largest_jump(series) > UNRESOLVED_JUMP;
    const bool copied = tau < series->resolution / 2 && series->input;
    comparison->tau_known = !too_quick && !copied && comparison->fit.tau_error < TAU_ERROR_LIMIT;
    if ((too_quick || copied) && comparison->tau.predicted < series->resolution) {
        warnings_add(&comparison->findings,
                     "The data cannot determine \u03c4: it is shorter than the %s between "
                     "samples, as predicted. Use a faster timebase.",
                     step.text);
    } else if (too_quick || copied) {
        warnings_add(&comparison->findings,
                     "It shows no filtering: any \u03c4 is shorter than the %s between "
                     "samples. Check that the probe is on the capacitor and not the pin, or use a "
                     "faster timebase.",
                     step.text);
        return false;
    } else if (!comparison->tau_known) {
        warnings_add(
            &comparison->findings,
            "The data cannot determine \u03c4: the record is too short or too "
            "noisy for its curvature to show. %s",
            comparison->fit.levels_known
                ? "Capture a longer time, or the rise from rest."
                : "Give a scenario or capture the input too, so that the ripple's size can tell.");
    }
    return true;
}

bool judge_shape(Comparison *comparison)
{
    const Series *series = &comparison->series;
    const Model *model = &comparison->fit.model;
    if (is_flat(comparison)) {
        warnings_add(&comparison->findings,
                     "It is a flat line, noise aside. Check the probe; if the ripple is "
                     "only small, use AC coupling and fewer volts a division.");
        return false;
    }
    const bool too_far_off = is_too_far_off(comparison);
    if (model->gain < 0 && !too_far_off) {
        warnings_add(
            &comparison->findings,
            "It is a first-order response, but upside down, which R and C alone "
            "cannot give. Check the channel's Invert setting, or look for an inverting amplifier.");
        return false;
    }
    if (model->gain > GAIN_LIMIT && series->input && comparison->fit.levels_known && !too_far_off) {
        warnings_add(&comparison->findings,
                     "It follows the input only with a gain of %.0f, which R and C alone cannot "
                     "give. Check which channel is which, and their units.",
                     model->gain);
        return false;
    }
    if (is_better_as_sine(comparison)) {
        warnings_add(&comparison->findings,
                     "It is a sine, which alone says nothing of a filter. Capture the input too.");
        return false;
    }
    if (too_far_off) {
        explain_misfit(comparison);
        return false;
    }
    return judge_tau(comparison);
}
