#include "compare/align.h"

#include "base/numbers.h"
#include "compare/projection.h"
#include "compare/solve.h"
#include "compare/thresholds.h"

enum {
    HEAD_PERIODS = 40, /* locked on to first; then eight times as many, and so on */
    PATTERN_EDGE_LIMIT = 2000000,
    OUTLINE = 200, /* blocks in the outline of a capture */
    SHIFT_LIMIT = 1500,
};

static Series head_of(const Series *series, double span)
{
    Series head = *series;
    head.count = numbers_count_until(series->times, series->count, span);
    return head.count >= 4 * (size_t)SERIES_LEAST ? head : *series;
}

/* The period near `nominal` at which the output's slope has most power. */
static double find_period(const Series *series, double nominal)
{
    const int steps = (int)ceil(8 * STRETCH_REACH * series_span(series) / nominal);
    const size_t stride = (size_t)greater(nominal / series->step / 16, 1);
    double best = nominal;
    double most = 0;
    for (int step = -steps; step <= steps && series_span(series) > 4 * nominal; step++) {
        const double period = nominal * (1 + STRETCH_REACH * step / steps);
        double sums[2] = {0, 0};
        for (size_t i = stride; i < series->count; i += stride) {
            const double change = series->output[i] - series->output[i - stride];
            sums[0] += change * cos(2 * PI * series->times[i] / period);
            sums[1] += change * sin(2 * PI * series->times[i] / period);
        }
        if (hypot(sums[0], sums[1]) > most) {
            most = hypot(sums[0], sums[1]);
            best = period;
        }
    }
    return best;
}

/* Tries `steps` values of one of the model's times, across `reach`. An inverted fit is no fit. */
static void slide(Model *model, double *time, Range reach, int steps, const Series *series,
                  FitBuffers *buffers)
{
    double best = *time;
    double least = INFINITY;
    for (int step = 0; step < steps; step++) {
        *time = reach.min + range_width(reach) * step / steps;
        model_project(model, series, buffers);
        if (model->rms < least && model->gain >= 0) {
            least = model->rms;
            best = *time;
        }
    }
    *time = best;
}

static bool align_periodic(const Scenario *scenario, const Series *series, FitBuffers *buffers,
                           Model *model)
{
    const double nominal = scenario->pwm.period;
    const double duty = scenario_duty(scenario);
    if (nominal < SAMPLES_A_PERIOD * series->step || nominal > series_span(series) || duty == 0 ||
        duty == 1)
        return false;
    Series head = head_of(series, HEAD_PERIODS * nominal);
    Drive *drive = &model->drive;
    drive->kind = DRIVE_PERIODIC;
    drive->period = find_period(&head, nominal);
    drive->t1 = duty * drive->period;
    const double middle = series_span(&head) / 2;
    slide(model, &drive->rise, (Range){middle, middle + drive->period}, 24, &head, buffers);
    solve_scan(model, &head, buffers);
    for (;; head = head_of(series, 8 * series_span(&head))) {
        solve_refine(model, &head, buffers);
        if (head.count == series->count)
            return true;
    }
}

/* The scenario's edges, and the time for which the pin has been high by each. */
typedef struct {
    Numbers *edges;
    Numbers high_times;
} EdgePattern;

/* The pin is low before time 0. */
static bool record_pattern(const Scenario *scenario, double until, EdgePattern *pattern)
{
    Source source = scenario_engine(scenario).tracks[0].source;
    double high_time = 0;
    for (size_t steps = 0; steps < PATTERN_EDGE_LIMIT; steps++) {
        const Edge edge = source.kind->next(&source);
        if (edge.high != (pattern->edges->count % 2 == 1) &&
            (!ARRAY_PUSH(pattern->edges, edge.time) ||
             !ARRAY_PUSH(&pattern->high_times, high_time)))
            return false;
        if (edge.end > until)
            return pattern->edges->count > 0;
        high_time += edge.high ? edge.hold : 0;
    }
    return false;
}

static double high_time_until(const EdgePattern *pattern, double time)
{
    const size_t passed = numbers_count_until(pattern->edges->items, pattern->edges->count, time);
    if (passed == 0 || !pattern->high_times.items)
        return 0;
    return pattern->high_times.items[passed - 1] +
           (passed % 2 ? time - pattern->edges->items[passed - 1] : 0);
}

/* The capture in a few blocks, whose input is the pattern's mean over each: cheap to try anywhere.
 */
typedef struct {
    Series series;
    double times[OUTLINE], output[OUTLINE], input[OUTLINE];
    uint8_t use[OUTLINE];
} Outline;

static void outline_make(Outline *outline, const Series *series)
{
    const size_t count = fewer(OUTLINE, series->count);
    const size_t block = series->count / count;
    *outline = (Outline){
        .series = {count, 0, outline->times, outline->output, outline->input, .use = outline->use}};
    for (size_t i = 0; i < count * block; i++) {
        outline->times[i / block] += series->times[i] / (double)block;
        outline->output[i / block] += series->output[i] / (double)block;
    }
    outline->series.resolution = outline->series.step =
        (outline->times[count - 1] - outline->times[0]) / (double)(count - 1);
}

static void outline_place(Outline *outline, const EdgePattern *pattern, double shift,
                          double stretch)
{
    const double half = outline->series.step / stretch / 2;
    for (size_t i = 0; i < outline->series.count; i++) {
        const double time = shift + outline->times[i] / stretch;
        outline->input[i] =
            (high_time_until(pattern, time + half) - high_time_until(pattern, time - half)) /
            (2 * half);
    }
}

static void place_roughly(const EdgePattern *pattern, Range shifts, const Series *series,
                          FitBuffers *buffers, Model *model)
{
    Outline outline;
    outline_make(&outline, series);
    const int steps = (int)clamp(range_width(shifts) / outline.series.step / 2, 50, SHIFT_LIMIT);
    Model trial = {
        .drive.kind = DRIVE_MEASURED, .filter = model->filter, .log_tau = model->log_tau};
    double least = INFINITY;
    for (int stretches = -3; stretches <= 3; stretches++) {
        const double stretch = 1 + STRETCH_REACH * stretches / 4;
        for (int step = 0; step <= steps; step++) {
            const double shift = shifts.min + range_width(shifts) * step / steps;
            outline_place(&outline, pattern, shift, stretch);
            model_project(&trial, &outline.series, buffers);
            if (trial.rms < least && trial.gain > 0) {
                least = trial.rms;
                model->drive.shift = shift;
                model->drive.stretch = stretch;
            }
        }
    }
}

/* With the outline in place, the ripple can still be a fraction of a period out. */
static void lock_on_ripple(Model *model, const Series *series, FitBuffers *buffers)
{
    Model locked = *model;
    Drive *drive = &locked.drive;
    Series ripple = head_of(series, 10 * HEAD_PERIODS * drive->period);
    drive->stretch = find_period(&ripple, drive->period * drive->stretch) / drive->period;
    drive->shift += series_span(series) / 2 * (1 / model->drive.stretch - 1 / drive->stretch);
    const double reach = 2 * drive->period;
    slide(&locked, &drive->shift, (Range){drive->shift - reach, drive->shift + reach}, 32, series,
          buffers);
    solve_refine(&locked, series, buffers);
    if (locked.rms < model->rms)
        *model = locked;
}

static bool align_pattern(const Scenario *scenario, const Series *series, FitBuffers *buffers,
                          Model *model, Numbers *edges)
{
    const double span = series_span(series);
    const double cycle = scenario_is_constant(scenario) ? span : scenario_cycle(scenario);
    const Range shifts = scenario->loop ? (Range){0, cycle} : (Range){-span / 2, cycle};
    EdgePattern pattern = {.edges = edges};
    const bool recorded = record_pattern(scenario, shifts.max + 2.5 * span, &pattern);
    if (recorded) {
        model->drive = (Drive){DRIVE_PATTERN,
                               model->drive.levels,
                               .edge_count = edges->count,
                               .period = scenario_period(scenario),
                               .pattern = edges->items,
                               .stretch = 1};
        place_roughly(&pattern, shifts, series, buffers, model);
        solve_scan(model, series, buffers);
        solve_refine(model, series, buffers);
        if (model->drive.period > SAMPLES_A_PERIOD * series->step && model->drive.period < span / 4)
            lock_on_ripple(model, series, buffers);
    }
    free(pattern.high_times.items);
    return recorded;
}

bool align_to_scenario(const Scenario *scenario, const Series *series, FitBuffers *buffers,
                       Model *model, Numbers *pattern)
{
    return scenario_is_fixed_pwm(scenario)
               ? align_periodic(scenario, series, buffers, model)
               : align_pattern(scenario, series, buffers, model, pattern);
}
