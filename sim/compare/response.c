#include "compare/response.h"

#include <string.h>

#include "base/numbers.h"
#include "circuit/curve.h"

/* One mode, and its share of a step over the last interval, which seldom changes. */
typedef struct {
    double complex rate, share;
    double interval;
    double complex risen, mean_risen, settled;
    double *settling[2]; /* the second only if it rings */
} FittedMode;

/* The loops below are compiled twice, so that a mode that does not ring costs only real products.
 */
static inline double complex times(bool rings, double complex a, double complex b)
{
    return rings ? a * b : creal(a) * creal(b);
}

static inline void cross_interval(bool rings, FittedMode *mode, const double *sample_times,
                                  size_t to)
{
    const double interval = sample_times[to] - sample_times[to - 1];
    if (fabs(interval - mode->interval) > 1e-9 * interval) {
        mode->interval = interval;
        mode->risen = complex_rise(mode->rate * interval);
        mode->mean_risen = mean_rise(mode->rate * interval, mode->risen);
    }
    mode->settled += times(rings, 1 - mode->settled, mode->risen);
    mode->settling[0][to] = creal(mode->settled);
    if (rings)
        mode->settling[1][to] = cimag(mode->settled);
}

/* Exact for an input that runs straight from each sample to the next. */
static inline void follow_samples(bool rings, const Drive *drive, const Series *series,
                                  FittedMode mode, FitBuffers *buffers)
{
    const double *input = series->input;
    double complex y = 0;
    for (size_t i = 1; i < series->count; i++) {
        cross_interval(rings, &mode, series->times, i);
        const double change = input[i] - input[i - 1];
        double complex followed = mode.mean_risen;
        if (drive->jump > 0 && fabs(change) > drive->jump)
            followed = complex_rise(mode.rate * mode.interval *
                                    clamp(0.5 + drive->early[change > 0], 0, 1));
        y += times(rings, input[i - 1] - buffers->centre - y, mode.risen) + change * followed;
        buffers->response[i] += creal(times(rings, mode.share, y));
    }
}

static double periodic_t1(const Drive *drive)
{
    return clamp(drive->t1, 0, drive->period);
}

static bool is_high_before(const Drive *drive, int64_t index)
{
    return (index % 2 != 0) != (drive->kind != DRIVE_PERIODIC && drive->starts_high);
}

/* The time of an edge of any drive but a measured one. Even edges of a periodic drive rise. */
static double drive_edge_time(const Drive *drive, int64_t index)
{
    const bool falls = is_high_before(drive, index);
    if (drive->kind == DRIVE_PERIODIC)
        return drive->rise + (double)(index - falls) / 2 * drive->period +
               (falls ? periodic_t1(drive) : 0);
    if (index >= (int64_t)drive->edge_count)
        return INFINITY;
    if (drive->kind == DRIVE_EDGES)
        return drive->edges[index];
    return (drive->pattern[index] - drive->shift) * drive->stretch + (falls ? drive->trim : 0);
}

static int64_t first_edge_to_come(const Drive *drive)
{
    int64_t index = 0;
    if (drive->kind == DRIVE_PERIODIC)
        index = 2 * (int64_t)floor(-drive->rise / drive->period);
    if (drive->kind == DRIVE_PATTERN)
        index = (int64_t)numbers_count_until(drive->pattern, drive->edge_count,
                                             drive->shift - fabs(drive->trim));
    while (drive_edge_time(drive, index) <= 0)
        index++;
    return index;
}

/* The shark fin's own formula, at time 0, as a share of the swing. */
static double complex steady_share(const Drive *drive, double complex rate)
{
    const double t1 = periodic_t1(drive);
    const double phase = -drive->rise - floor(-drive->rise / drive->period) * drive->period;
    const double complex peak = complex_rise(rate * t1) / complex_rise(rate * drive->period);
    const double complex trough = peak * cexp(-rate * (drive->period - t1));
    return phase < t1 ? trough + (1 - trough) * complex_rise(rate * phase)
                      : peak * cexp(-rate * (phase - t1));
}

static inline void follow_edges(bool rings, const Model *model, const Series *series,
                                FittedMode mode, FitBuffers *buffers)
{
    const Drive *drive = &model->drive;
    const double levels[2] = {drive->levels.min - buffers->centre,
                              drive->levels.max - buffers->centre};
    int64_t next = first_edge_to_come(drive);
    double next_time = drive_edge_time(drive, next);
    bool high = is_high_before(drive, next);
    double complex y =
        model->steady ? levels[0] + steady_share(drive, mode.rate) * (levels[1] - levels[0]) : 0;
    for (size_t i = 0; i < series->count; i++) {
        if (i > 0) {
            cross_interval(rings, &mode, series->times, i);
            y += times(rings, levels[high] - y, mode.risen);
        }
        /* Each edge since the last sample adds its own step response. */
        while (next_time <= series->times[i]) {
            y += (levels[!high] - levels[high]) *
                 complex_rise(mode.rate * (series->times[i] - next_time));
            high = !high;
            next_time = drive_edge_time(drive, ++next);
        }
        buffers->level[i] = levels[high] + buffers->centre;
        buffers->response[i] += creal(times(rings, mode.share, y));
    }
}

/* Taking the drive about its middle keeps the response apart from the start when τ is long. */
static double centre_of(const Drive *drive, const Series *series)
{
    if (drive->kind == DRIVE_PERIODIC)
        return drive->levels.min + range_width(drive->levels) * periodic_t1(drive) / drive->period;
    if (drive->kind != DRIVE_MEASURED)
        return range_middle(drive->levels);
    double sum = 0;
    for (size_t i = 0; i < series->count; i++)
        sum += series->input[i];
    return sum / (double)series->count;
}

void response_compute(const Model *model, const Series *series, FitBuffers *buffers)
{
    const bool measured = model->drive.kind == DRIVE_MEASURED;
    buffers->centre = centre_of(&model->drive, series);
    memset(buffers->response, 0, series->count * sizeof *buffers->response);
    if (measured)
        memcpy(buffers->level, series->input, series->count * sizeof *buffers->level);
    for (size_t k = 0, column = 0; k < model->filter.count; k++) {
        const bool rings = cimag(model->filter.rate[k]) != 0;
        const FittedMode mode = {
            model->filter.rate[k] / model_tau(model), model->filter.share[k], -1,
            .settling = {buffers->settling[column], buffers->settling[column + rings]}};
        mode.settling[0][0] = mode.settling[1][0] = 0;
        column += 1 + rings;
        if (measured && rings)
            follow_samples(true, &model->drive, series, mode, buffers);
        else if (measured)
            follow_samples(false, &model->drive, series, mode, buffers);
        else if (rings)
            follow_edges(true, model, series, mode, buffers);
        else
            follow_edges(false, model, series, mode, buffers);
    }
    for (size_t i = 0; model->filter.direct != 0 && i < series->count; i++)
        buffers->response[i] += model->filter.direct * (buffers->level[i] - buffers->centre);
}
