#include "compare/solve.h"

#include <cminpack.h>
#include <complex.h>
#include <string.h>

#include "compare/correlation.h"
#include "compare/projection.h"
#include "compare/regression.h"
#include "compare/thresholds.h"

enum { PARAMETER_LIMIT = DRIVE_OWN_EDGE_LIMIT + 1 };

/* cminpack's finite differences are in proportion to a parameter, so each starts at this value. */
#define PARAMETER_START 10.0

typedef struct {
    double *value;
    double first; /* its value when the search began */
    double unit;  /* a change that matters */
    Range allowed;
} Parameter;

typedef struct {
    Model *model;
    const Series *series;
    FitBuffers *buffers;
    Parameter parameters[PARAMETER_LIMIT]; /* τ is the first */
    size_t count;
} Search;

static Range log_taus(const Series *series)
{
    return (Range){log(series->resolution / 50), log(1e5 * series_span(series))};
}

static void add_parameter(Search *search, double *value, double unit, double reach)
{
    Parameter *parameter = &search->parameters[search->count++];
    *parameter =
        (Parameter){.first = *value, .unit = unit, .allowed = {*value - reach, *value + reach}};
    parameter->value = value;
}

static Search search_make(Model *model, const Series *series, FitBuffers *buffers)
{
    Search search = {
        model, series, buffers, {{&model->log_tau, model->log_tau, 1, log_taus(series)}}, 1};
    Drive *drive = &model->drive;
    const double span = series_span(series);
    const double moment = 10 * series->step;
    if (drive->kind == DRIVE_MEASURED && drive->jump > 0) {
        for (size_t i = 0; i < COUNT_OF(drive->early); i++)
            search.parameters[search.count++] =
                (Parameter){&drive->early[i], drive->early[i], 1, {-0.5, 0.5}};
    } else if (drive->kind == DRIVE_PERIODIC) {
        add_parameter(&search, &drive->rise, moment, drive->period);
        add_parameter(&search, &drive->t1, moment, drive->period);
        add_parameter(&search, &drive->period, moment * drive->period / span,
                      PERIOD_REACH * drive->period);
    } else if (drive->kind == DRIVE_PATTERN && !drive->pinned) {
        add_parameter(&search, &drive->shift, moment, span);
        add_parameter(&search, &drive->stretch, moment / span, 0.1);
        if (drive->period >
            SAMPLES_FOR_TRIM *
                series->step) /* else only the mean shows it, and so would an offset */
            add_parameter(&search, &drive->trim, moment, TRIM_REACH * drive->period);
    } else if (drive->kind == DRIVE_PATTERN && drive->slip > 0) {
        add_parameter(&search, &drive->shift, series->step, drive->slip);
        add_parameter(&search, &drive->trim, series->step, 2 * drive->slip);
    } else if (drive->kind == DRIVE_EDGES) {
        for (size_t i = 0; i < drive->edge_count; i++)
            add_parameter(&search, &drive->edges[i], moment, span);
    }
    return search;
}

static void try_values(Search *search, const double *x)
{
    for (size_t i = 0; i < search->count; i++) {
        const Parameter *parameter = &search->parameters[i];
        const double value = parameter->first + (x[i] - PARAMETER_START) * parameter->unit;
        *parameter->value = clamp(value, parameter->allowed.min, parameter->allowed.max);
    }
    model_project(search->model, search->series, search->buffers);
}

static int give_residuals(void *context, int rows, UNUSED int count, const double *x,
                          double *residuals, UNUSED int flag)
{
    Search *search = context;
    for (size_t i = 0; i < search->count; i++)
        if (!isfinite(x[i]))
            return -1;
    try_values(search, x);
    memcpy(residuals, search->buffers->residuals, (size_t)rows * sizeof *residuals);
    return 0;
}

void solve_scan(Model *model, const Series *series, FitBuffers *buffers)
{
    const Range reach = {log(series->resolution / 3), log(30 * series_span(series))};
    double sharpness = 1;
    for (size_t k = 0; k < model->filter.count; k++)
        sharpness =
            greater(sharpness, 4 * cimag(model->filter.rate[k]) / creal(model->filter.rate[k]));
    const int steps = (int)lesser(ceil(sharpness * range_width(reach) / SCAN_STEP), SCAN_LIMIT);
    Model best = {.rms = INFINITY};
    for (int i = 0; i <= steps; i++) {
        model->log_tau = reach.min + range_width(reach) * i / steps;
        model_project(model, series, buffers);
        if (i == 0 || model->rms < best.rms)
            best = *model;
    }
    *model = best;
    model_project(model, series, buffers);
}

void solve_refine(Model *model, const Series *series, FitBuffers *buffers)
{
    Search search = search_make(model, series, buffers);
    const size_t rows = series->count;
    const int count = (int)search.count;
    double x[PARAMETER_LIMIT];
    double scales[PARAMETER_LIMIT];
    double work[4][PARAMETER_LIMIT];
    int pivots[PARAMETER_LIMIT];
    int evaluations;
    for (size_t i = 0; i < search.count; i++) {
        x[i] = PARAMETER_START;
        scales[i] = 1;
    }
    /* The parameters are scaled already (mode 2), and the first step is bounded to about a unit. */
    double *room = memory_allocate((search.count + 2) * rows, sizeof *room);
    lmdif(give_residuals, &search, (int)rows, count, x, room, 1e-7, 1e-9, 0, 40 * (count + 1),
          1e-12, scales, 2, 0.1, 0, &evaluations, room + 2 * rows, (int)rows, pivots, work[0],
          work[1], work[2], work[3], room + rows);
    free(room);
    try_values(&search, x);
}

/* How the residuals move with one parameter, by a central difference that ignores its bounds. */
static void slope_of(Search *search, const Parameter *parameter, double *slope)
{
    const double nudge = 1e-4;
    memset(slope, 0, search->series->count * sizeof *slope);
    for (int side = -1; side <= 1; side += 2) {
        *parameter->value = parameter->first + side * nudge * parameter->unit;
        model_project(search->model, search->series, search->buffers);
        for (size_t i = 0; i < search->series->count; i++)
            slope[i] += side * search->buffers->residuals[i] / (2 * nudge);
    }
    *parameter->value = parameter->first;
}

static double short_record_error(const Search *search, const double *slopes)
{
    const Series *series = search->series;
    const Model *model = search->model;
    const double *sources[PARAMETER_LIMIT + TERM_LIMIT + 2] = {0}; /* NULL is the constant */
    size_t count = 0;
    for (; count < search->count; count++)
        sources[count] = slopes + count * series->count;
    count++;
    for (size_t k = 0; k < model->filter.order && !model->steady; k++)
        sources[count++] = search->buffers->settling[k];
    if (!model->gain_assumed && model->gain != 0)
        sources[count++] = search->buffers->response;
    sources[count++] = search->buffers->residuals;

    double *columns = memory_allocate(count * series->count, sizeof *columns);
    double *next = columns;
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < series->count; i++)
            if (series->use[i] == SAMPLE_USED)
                *next++ = sources[k] ? sources[k][i] : 1;
    const double error = correlation_error(columns, count, series_count(series, SAMPLE_USED));
    free(columns);
    return error;
}

double solve_tau_error(Model *model, const Series *series, FitBuffers *buffers)
{
    /* Only that part of τ's effect which no other parameter could imitate tells anything of it. */
    Search search = search_make(model, series, buffers);
    const size_t rows = series->count;
    double *slopes = memory_allocate(search.count * rows, sizeof *slopes);
    double sizes[PARAMETER_LIMIT] = {0};
    for (size_t k = search.count; k-- > 0;) {
        double *slope = slopes + k * rows;
        slope_of(&search, &search.parameters[k], slope);
        for (size_t j = search.count - 1; j > k; j--) {
            const double *other = slopes + j * rows;
            const double shared = sizes[j] > 0 ? dot_product(slope, other, rows) / sizes[j] : 0;
            for (size_t i = 0; i < rows; i++)
                slope[i] -= shared * other[i];
        }
        sizes[k] = dot_product(slope, slope, rows);
    }
    model_project(model, series, buffers);
    const double short_error = rows <= SHORT_RECORD ? short_record_error(&search, slopes) : 0;
    free(slopes);
    const double used = (double)series_count(series, SAMPLE_USED);
    const double freedom = used - (double)(search.count + 2 + model->filter.order);
    const double rms = greater(model->rms, 1e-9 * series->spread); /* the arithmetic's own noise */
    const double variance = rms * rms * used / greater(freedom, 1e-9);
    return greater(sqrt(variance * correlation_length(series, buffers->residuals) / sizes[0]),
                   short_error);
}
