#include "compare/fit.h"

#include <float.h>

#include "base/numbers.h"
#include "compare/align.h"
#include "compare/correlation.h"
#include "compare/projection.h"
#include "compare/recover.h"
#include "compare/solve.h"
#include "compare/sparse.h"
#include "compare/thresholds.h"
#include "source/levels.h"

static bool is_at_the_noise(const Model *model, const Series *series)
{
    return model->rms < AT_NOISE_NOISES * series->noise + AT_NOISE_SPREAD * series->spread;
}

/* The scenario's edges were moved to suit the output, which hides the filter's own delay. */
static bool is_aligned(const Drive *drive)
{
    return drive->kind == DRIVE_PATTERN && !drive->pinned;
}

/* The trial becomes the best if its residuals are under `bar`. */
static void consider(Model *best, Model *trial, double bar, const Series *series,
                     FitBuffers *buffers)
{
    solve_scan(trial, series, buffers);
    solve_refine(trial, series, buffers);
    if (trial->rms < bar && trial->gain >= 0)
        *best = *trial;
}

static Model with_own_edges(Model model, const EdgeTimes *recovered)
{
    Drive *drive = &model.drive;
    drive->kind = DRIVE_EDGES;
    drive->period = drive->t1 = 0;
    drive->starts_high = recovered->starts_high;
    drive->edge_count = fewer(recovered->times.count, DRIVE_OWN_EDGE_LIMIT);
    for (size_t i = 0; i < drive->edge_count; i++)
        drive->edges[i] = recovered->times.items[i];
    return model;
}

/* Whether the input is nothing but its two levels and noise, with no sag and no rise time to see.
 */
static bool is_ideal(const Series *series, Range levels)
{
    const Wave input = series_wave(series, series->input);
    double squares = 0;
    for (size_t i = 0; i < series->count; i++)
        squares += pow(
            lesser(fabs(series->input[i] - levels.min), fabs(series->input[i] - levels.max)), 2);
    const double allowed =
        CLOSE_NOISES * series_noise(&input) + IDEAL_INPUT_SAG * range_width(levels);
    return sqrt(squares / (double)series->count) < allowed;
}

/* Whether each fitted edge stays between the samples where the input shows it. If not, the fit has
 * moved it to hide some other error. */
static bool keeps_to(const Drive *drive, const EdgeTimes *recovered, const Series *series)
{
    for (size_t i = 0; i < recovered->times.count; i++) {
        const double seen = recovered->times.items[i];
        const bool falls = recovered->starts_high == (i % 2 == 0);
        const double miss =
            drive->kind == DRIVE_EDGES
                ? seen - drive->edges[i]
                : remainder(seen - drive->rise - (falls ? drive->t1 : 0), drive->period);
        if (fabs(miss) > EDGE_SLIP * series_gap_at(series, seen))
            return false;
    }
    return true;
}

/* Samples place each edge of such an input only to within their spacing, which is much of a narrow
 * pulse. The output places it better. */
static void sharpen_edges(Model *best, const EdgeTimes *recovered, const Series *series,
                          FitBuffers *buffers)
{
    Model periodic = *best;
    Model irregular = with_own_edges(*best, recovered);
    if (recover_timing(recovered, &periodic.drive)) {
        solve_refine(&periodic, series, buffers);
        if (periodic.rms < best->rms && keeps_to(&periodic.drive, recovered, series))
            *best = periodic;
    }
    if (recovered->times.count <= DRIVE_OWN_EDGE_LIMIT &&
        (best->drive.kind != DRIVE_PERIODIC || !is_at_the_noise(best, series))) {
        solve_refine(&irregular, series, buffers);
        const double bar = best->drive.kind == DRIVE_PERIODIC ? CLEARLY_BETTER : 1;
        if (irregular.rms < bar * best->rms && keeps_to(&irregular.drive, recovered, series))
            *best = irregular;
    }
}

static void fit_measured(Fit *fit, const FitHints *hints, const Series *series, FitBuffers *buffers)
{
    Drive *drive = &fit->model.drive;
    const Wave input = series_wave(series, series->input);
    const Levels levels = levels_find(&input, wave_summarise(&input).range);
    drive->kind = DRIVE_MEASURED;
    drive->levels = levels.volts;
    drive->jump = levels.two_level ? EDGE_JUMP * range_width(levels.volts) : 0;
    fit->levels_known = !hints->input_in_counts;
    solve_scan(&fit->model, series, buffers);
    solve_refine(&fit->model, series, buffers);

    Trace trace = {0};
    if (levels.two_level && levels_trace(&input, levels.volts, &trace)) {
        drive->period = trace_mean_period(&trace, &drive->t1);
        if (is_ideal(series, levels.volts))
            sharpen_edges(&fit->model, &(EdgeTimes){trace.edges, trace.starts_high}, series,
                          buffers);
    }
    free(trace.edges.items);
}

/* A pin that was logged in the output's own rows changed at some time in the gap before each edge.
 * Gives the middles of those gaps; or nothing, if the edges have times of their own. */
static Numbers middles_of_gaps(const Trace *trace, const Series *series)
{
    const double rounding = 1e-6 * series->step;
    Numbers middles = {0};
    for (size_t i = 0; i < trace->edges.count; i++) {
        const double time = trace->edges.items[i] - series->origin;
        const size_t rows = numbers_count_until(series->times, series->count, time + rounding);
        if (rows < 2 || series->times[rows - 1] < time - rounding) {
            free(middles.items);
            return (Numbers){0};
        }
        ARRAY_APPEND(&middles, (series->times[rows - 2] + series->times[rows - 1]) / 2);
    }
    return middles;
}

static void fit_digital(Fit *fit, const Trace *whole, const Series *series, FitBuffers *buffers)
{
    Drive *drive = &fit->model.drive;
    const Trace trace =
        trace_part(whole, series->origin, series->origin + series_span(series) * (1 + DBL_EPSILON));
    *drive = (Drive){DRIVE_PATTERN,
                     drive->levels,
                     trace.starts_high,
                     trace.edges.count,
                     .pattern = trace.edges.items,
                     .shift = series->origin,
                     .stretch = 1,
                     .pinned = true};
    drive->period = trace_mean_period(whole, &drive->t1);
    fit->pattern = middles_of_gaps(&trace, series);
    if (fit->pattern.count > 0) {
        drive->pattern = fit->pattern.items;
        drive->shift = 0;
        drive->slip = series->step / 2;
    }
    solve_scan(&fit->model, series, buffers);
    solve_refine(&fit->model, series, buffers);
    if (fit->pattern.count > 0)
        sharpen_edges(&fit->model, &(EdgeTimes){fit->pattern, trace.starts_high}, series, buffers);
}

/* Looks for edges at ever smaller swings, since a ripple on a slow rise is a small part of the
 * range. Many small edges can imitate any wave roughly, so they are believed only if they fit it
 * closely.
 */
static void try_recovered_edges(Model *best, Model blank, const Series *series, FitBuffers *buffers)
{
    static const double shares[] = {0.55, 0.25, 0.06, 0.012};
    size_t last_count = SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(shares) && !is_at_the_noise(best, series); i++) {
        EdgeTimes recovered = recover_edges(
            series, greater(shares[i] * range_width(series->range), recover_noise_floor(series)));
        Model periodic = blank;
        Model irregular = with_own_edges(blank, &recovered);
        if (recovered.times.count != last_count) {
            if (recover_timing(&recovered, &periodic.drive) &&
                periodic.drive.period > SAMPLES_A_PERIOD * series->step)
                consider(best, &periodic, CLEARLY_BETTER * best->rms, series, buffers);
            if (recovered.times.count <= DRIVE_OWN_EDGE_LIMIT &&
                recovered.times.count < series->count / SAMPLES_AN_EDGE + 1 &&
                !is_at_the_noise(best, series))
                consider(best, &irregular,
                         lesser(CLEARLY_BETTER * best->rms,
                                i > 1 ? CLOSE_NOISES * series->noise + CLOSE_SPREAD * series->spread
                                      : INFINITY),
                         series, buffers);
        }
        last_count = recovered.times.count;
        free(recovered.times.items);
    }
}

/* With more irregular edges than can each be fitted, the first of them have to do. */
static void try_first_edges(Fit *fit, Model blank, Series *series, FitBuffers *buffers)
{
    EdgeTimes recovered = recover_edges(
        series, greater(IRREGULAR_SWING * range_width(series->range), recover_noise_floor(series)));
    if (recovered.times.count > DRIVE_OWN_EDGE_LIMIT) {
        Series head = *series;
        head.count = numbers_count_until(series->times, series->count,
                                         recovered.times.items[DRIVE_OWN_EDGE_LIMIT]);
        Model best = {0};
        Model irregular = with_own_edges(blank, &recovered);
        if (head.count > SAMPLES_AN_EDGE * (size_t)DRIVE_OWN_EDGE_LIMIT)
            consider(&best, &irregular, lesser(fit->model.rms / 2, series->spread / 10), &head,
                     buffers);
        if (best.filter.order > 0) {
            fit->model = best;
            fit->shortened = true;
            *series = head;
        }
    }
    free(recovered.times.items);
}

static void fit_alone(Fit *fit, const Scenario *source, Series *series, FitBuffers *buffers)
{
    const Model blank = fit->model;
    Model *best = &fit->model;
    if (!source || !align_to_scenario(source, series, buffers, best, &fit->pattern) ||
        best->gain < 0) {
        *best = with_own_edges(
            blank, &(EdgeTimes){.starts_high = series->output[0] < range_middle(series->range)});
        solve_scan(best, series, buffers);
        solve_refine(best, series, buffers);
    }
    try_recovered_edges(best, blank, series, buffers);
    if (series->count <= SPARSE_SAMPLES && !is_aligned(&best->drive) &&
        best->rms > AT_NOISE_SPREAD * series->spread)
        sparse_search(best, blank, series, buffers);
    if (!is_at_the_noise(best, series))
        try_first_edges(fit, blank, series, buffers);
}

/* Where the ripple is too fine to see, switching the PWM on is a step to its mean. */
static void step_to_the_mean(Model *model, const Scenario *source)
{
    Range *levels = &model->drive.levels;
    const double duty = pwm_round_duty(&source->pwm, source->pwm.duty);
    const double gain = model->gain / nominal_gain(&source->circuit);
    if (model->drive.kind != DRIVE_EDGES || model->drive.edge_count > 2 || duty == 0 ||
        model->gain <= 0 || model_tau(model) < UNRESOLVED_PERIODS * source->pwm.period ||
        fabs(gain - 1) < lesser(UNITY_GAIN, fabs(gain - duty)))
        return;
    levels->max = levels->min + duty * range_width(*levels);
}

/* Assumes the steady state unless a free starting voltage fits significantly better. When τ is
 * long, a free start cannot be told from an offset. */
static void try_steady(Model *best, const Series *series, FitBuffers *buffers)
{
    Model steady = *best;
    steady.steady = true;
    solve_refine(&steady, series, buffers);
    const double gained = (double)series->count * (pow(steady.rms / best->rms, 2) - 1);
    if (gained < SIGNIFICANT_GAIN * correlation_length(series, buffers->residuals) ||
        steady.rms < 1e-6 * series->spread)
        *best = steady;
}

/* An electrolytic's series resistance puts a small step in the ripple at each edge, which would
 * pass for curvature. */
static void try_feed_through(Model *best, const Series *series, FitBuffers *buffers)
{
    Model stepped = *best;
    stepped.feeds_through = true;
    solve_refine(&stepped, series, buffers);
    const double step = stepped.through * range_width(stepped.drive.levels);
    if (stepped.rms < CLEARLY_BETTER * best->rms && is_at_the_noise(&stepped, series) && step > 0 &&
        step < ESR_STEP_LIMIT * range_width(series->range))
        *best = stepped;
}

/* A flat stretch counts as clipped only if the curve goes beyond it. Returns whether any is
 * restored. */
static bool restore_settled_flats(const Model *model, Series *series, const FitBuffers *buffers)
{
    const double allowance = CLIP_RESIDUALS * model->rms + CLIP_RANGE * range_width(series->range);
    const double middle = range_middle(series->range);
    size_t beyond[2] = {0, 0};
    for (size_t i = 0; i < series->count; i++) {
        const bool top = series->output[i] > middle;
        beyond[top] += series->use[i] == SAMPLE_CLIPPED &&
                       (buffers->curve[i] - series->output[i]) * (top ? 1 : -1) > allowance;
    }
    bool changed = false;
    for (size_t i = 0; i < series->count; i++) {
        if (series->use[i] == SAMPLE_CLIPPED && beyond[series->output[i] > middle] == 0) {
            series->use[i] = SAMPLE_USED;
            changed = true;
        }
    }
    return changed;
}

/* The standard deviation of the residuals from their median size, which spikes do not move. */
static double typical_residual(const Series *series, const FitBuffers *buffers)
{
    double sizes[2048];
    size_t count = 0;
    for (size_t i = 0; i < series->count; i += 1 + series->count / COUNT_OF(sizes))
        if (series->use[i] == SAMPLE_USED)
            sizes[count++] = fabs(buffers->residuals[i]);
    return count > 0 ? 1.4826 * numbers_median(sizes, count) : 0;
}

/* Marks spikes and ringing: a few samples, far from the curve, in bursts that are brief beside τ.
 * Returns whether there were any. */
static bool mark_outliers(const Model *model, Series *series, const FitBuffers *buffers)
{
    const double far =
        greater(OUTLIER_SIGMAS * greater(typical_residual(series, buffers), series->noise),
                OUTLIER_RANGE * range_width(series->range));
    size_t count = 0;
    for (size_t i = 0, first = 0; i < series->count; i++) {
        if (fabs(buffers->residuals[i]) <= far) {
            first = i + 1;
            continue;
        }
        const bool is_lone =
            i == first && fabs(buffers->residuals[i]) > FALSE_JUMP * range_width(series->range);
        if (!is_lone && series->times[i] - series->times[first] + series->step >
                            OUTLIER_TAUS * model_tau(model))
            return false;
        count++;
    }
    if (count == 0 || (double)(count + series_count(series, SAMPLE_FALSE)) >
                          OUTLIER_SHARE * (double)series->count)
        return false;
    for (size_t i = 0; i < series->count; i++)
        if (fabs(buffers->residuals[i]) > far)
            series->use[i] = SAMPLE_FALSE;
    series_measure(series);
    return true;
}

static void review_samples(Model *model, Series *series, FitBuffers *buffers)
{
    model_project(model, series, buffers);
    if (restore_settled_flats(model, series, buffers))
        solve_refine(model, series, buffers);
    for (int round = 0; round < OUTLIER_ROUNDS && mark_outliers(model, series, buffers); round++)
        solve_refine(model, series, buffers);
}

double fit_mean(const Fit *fit, const Series *series, const double *values)
{
    const Drive *drive = &fit->model.drive;
    const bool repeats = drive->period > 0 && (drive->kind != DRIVE_PATTERN || drive->pinned);
    const double whole = repeats ? floor(series_span(series) / drive->period) * drive->period : 0;
    const Wave all = series_wave(series, values);
    const Wave part = wave_part(&all, (Range){0, whole > 0 ? whole : INFINITY});
    return wave_summarise(&part).mean;
}

/* The circuit's DC gain, unless the ratio of the measured means contradicts it. */
static double likely_gain(const Fit *fit, const FitHints *hints, const Series *series,
                          const FitBuffers *buffers)
{
    const Drive *drive = &fit->model.drive;
    const double swing = range_width(drive->levels);
    const double stated = hints->circuit ? nominal_gain(hints->circuit) : 1;
    /* A pin's low level is ground, so a reading near that shows the scope's own offset. */
    const double offset = fabs(drive->levels.min) < GROUND_OFFSET * swing ? drive->levels.min : 0;
    const double mean_out = fit_mean(fit, series, series->output);
    /* Samples of a script's fast PWM say little of its mean, but the fit has followed every edge.
     */
    const double mean_in = is_aligned(drive) ? (mean_out - fit->model.offset) / fit->model.gain
                                             : fit_mean(fit, series, buffers->level) - offset;
    const double shown = mean_out / mean_in;
    const bool in_balance =
        fit->model.steady || (drive->kind == DRIVE_MEASURED && drive->period > 0) ||
        (is_aligned(drive) && model_tau(&fit->model) < series_span(series) / SETTLED_TAUS);
    return in_balance && !fit->ac_coupled && (!hints->circuit || hints->circuit->dc_offset == 0) &&
                   fit->model.filter.dc > 0 && fabs(mean_in) > MEAN_ABOVE_ZERO * swing &&
                   shown > 0 && fabs(shown / stated - 1) > hints->tolerance
               ? shown
               : stated;
}

/* When τ is long the wave is made of straight lines, whose slopes give only gain/τ; a sine that had
 * to be aligned does no better. The gain is then assumed, unless the shape speaks against it. */
static void assume_gain(Fit *fit, const FitHints *hints, const Series *series, FitBuffers *buffers)
{
    const double freedom =
        (double)series_count(series, SAMPLE_USED) / correlation_length(series, buffers->residuals);
    Model assumed = fit->model;
    assumed.gain_assumed = true;
    assumed.gain = likely_gain(fit, hints, series, buffers);
    assumed.log_tau += log(assumed.gain / fit->model.gain);
    solve_refine(&assumed, series, buffers);
    const double tau_error = solve_tau_error(&assumed, series, buffers);
    const double worse = assumed.rms / fit->model.rms;
    const bool sharper =
        freedom * (worse * worse - 1) < SIGNIFICANT_GAIN && tau_error < fit->tau_error / 2;
    /* Where a far different τ fits nearly as well, the free one came from the model's flaws. */
    const bool refutes = worse < NEARLY_AS_GOOD &&
                         fabs(assumed.log_tau - fit->model.log_tau) > ERROR_SIGMAS * tau_error &&
                         (is_aligned(&assumed.drive) || model_tau(&assumed) > series_span(series));
    if (sharper || refutes) {
        fit->model = assumed;
        fit->tau_error = tau_error;
    }
}

/* The output sits about zero, although its drive does not. */
static bool seems_ac_coupled(const Fit *fit, const Series *series, const FitBuffers *buffers)
{
    const double mean_in = fit_mean(fit, series, buffers->level);
    const double mean_out = fit_mean(fit, series, series->output);
    return fit->levels_known && fit->model.filter.dc > 0 && series->range.min < 0 &&
           series->range.max > 0 && fabs(mean_out) < AC_MEAN * range_width(series->range) &&
           fabs(mean_in) > AC_MEAN_RATIO * fabs(mean_out) &&
           fabs(mean_in) > MEAN_ABOVE_ZERO * range_width(fit->model.drive.levels) &&
           fit->model.drive.levels.min > -AC_INPUT_LOW * range_width(fit->model.drive.levels);
}

static Fit fit_samples(Series *series, const FitHints *hints, FitBuffers *buffers)
{
    const Circuit *pin = hints->source ? &hints->source->circuit : NULL;
    Fit fit = {
        .model = {.drive.levels =
                      pin ? (Range){pin->pins[0].low, pin->pins[0].high} : (Range){0, 1},
                  .filter = FILTER_ONE_STAGE},
        .levels_known = pin != NULL,
    };
    if (hints->circuit) {
        double tau = 1;
        filter_of(hints->circuit, &fit.model.filter, &tau, &(Error){""});
        fit.model.log_tau = log(tau);
    }
    if (series->input)
        fit_measured(&fit, hints, series, buffers);
    else if (hints->input)
        fit_digital(&fit, hints->input, series, buffers);
    else
        fit_alone(&fit, hints->source, series, buffers);

    if (!series->input && hints->source && scenario_is_fixed_pwm(hints->source))
        step_to_the_mean(&fit.model, hints->source);
    review_samples(&fit.model, series, buffers);
    if (fit.model.drive.kind == DRIVE_PERIODIC)
        try_steady(&fit.model, series, buffers);
    if (!is_at_the_noise(&fit.model, series) && fit.model.drive.period > 0 &&
        model_tau(&fit.model) > fit.model.drive.period / 2)
        try_feed_through(&fit.model, series, buffers);
    fit.tau_error = solve_tau_error(&fit.model, series, buffers);
    fit.ac_coupled = seems_ac_coupled(&fit, series, buffers);
    if (fit.levels_known && fit.model.gain > 0 &&
        (!(fit.tau_error < WEAK_SHAPE) || is_aligned(&fit.model.drive)))
        assume_gain(&fit, hints, series, buffers);
    model_project(&fit.model, series, buffers);
    return fit;
}

/* A flat at an extreme may be the output at rest, which tells where it began. So it is first taken
 * as that, and as clipping only if no curve then fits. */
Fit fit_series(Series *series, const FitHints *hints, FitBuffers *buffers)
{
    if (series_count(series, SAMPLE_CLIPPED) == 0)
        return fit_samples(series, hints, buffers);

    Series unclipped = *series;
    unclipped.use = memcpy(memory_allocate(series->count, 1), series->use, series->count);
    series_change_use(&unclipped, SAMPLE_CLIPPED, SAMPLE_USED);
    Fit fit = fit_samples(&unclipped, hints, buffers);
    const bool fits =
        fit.model.rms < CLOSE_NOISES * series->noise + RESTING_SPREAD * series->spread &&
        series_count(&unclipped, SAMPLE_FALSE) == series_count(series, SAMPLE_FALSE) &&
        !fit.shortened;
    free(fits ? series->use : unclipped.use);
    if (fits) {
        *series = unclipped;
        return fit;
    }
    free(fit.pattern.items);
    return fit_samples(series, hints, buffers);
}
