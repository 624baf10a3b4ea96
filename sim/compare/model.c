#include "compare/model.h"

#include <stdlib.h>

#include "compare/regression.h"
#include "compare/response.h"

Filter filter_of(const Ladder *ladder)
{
    Filter filter = {.order = ladder->order};
    for (size_t i = 0; i < ladder->order; i++) {
        filter.rate[i] = ladder->rate[i] / ladder->rate[0];
        filter.share[i] =
            ladder->shape[ladder->output][i] * ladder->gain[i] / circuit_dc_gain(&ladder->circuit);
    }
    return filter;
}

Bench bench_make(size_t count, size_t order)
{
    double *room = memory_allocate((4 + order) * count, sizeof *room);
    Bench bench = {room, room + count, .curve = room + 2 * count, .residuals = room + 3 * count};
    for (size_t i = 0; i < order; i++)
        bench.settling[i] = room + (4 + i) * count;
    return bench;
}

void bench_free(Bench *bench)
{
    free(bench->level);
    *bench = (Bench){0};
}

static void take_residuals(const Series *series, Bench *bench)
{
    for (size_t i = 0; i < series->count; i++)
        bench->residuals[i] =
            series->use[i] == SAMPLE_USED ? series->output[i] - bench->curve[i] : 0;
}

double bench_rms(const Bench *bench, const Series *series)
{
    double squares = 0;
    for (size_t i = 0; i < series->count; i++)
        squares += bench->residuals[i] * bench->residuals[i];
    return sqrt(squares / greater((double)series_count(series, SAMPLE_USED), 1));
}

void model_project(Model *model, const Series *series, Bench *bench)
{
    response_compute(model, series, bench);
    const size_t starts = model->steady ? 0 : model->filter.order;
    const double assumed = model->gain_assumed ? model->gain : 0;
    Regression regression = {0};
    for (; regression.count < starts; regression.count++)
        regression.terms[regression.count] = bench->settling[regression.count];
    if (!model->gain_assumed)
        regression.terms[regression.count++] = bench->response;
    if (model->feeds_through)
        regression.terms[regression.count++] = bench->level;
    for (size_t i = 0; i < series->count; i++)
        bench->residuals[i] = series->output[i] - assumed * bench->response[i];
    regression.terms[regression.count] = bench->residuals;
    regression_solve(&regression, series);

    for (size_t i = 0; i < series->count; i++)
        bench->curve[i] = regression.constant + assumed * bench->response[i];
    for (size_t k = 0; k < regression.count; k++)
        for (size_t i = 0; i < series->count; i++)
            bench->curve[i] += regression.weights[k] * regression.terms[k][i];

    model->gain = model->gain_assumed ? assumed : regression.weights[starts];
    model->through = model->feeds_through ? regression.weights[regression.count - 1] : 0;
    model->start = bench->curve[0];
    model->offset = regression.constant - model->gain * bench->centre;
    for (size_t k = 0; k < starts; k++)
        model->offset += regression.weights[k];
    take_residuals(series, bench);
    model->rms = bench_rms(bench, series);
}

void model_trace(const Model *model, const Series *series, Bench *bench)
{
    response_compute(model, series, bench);
    const double middle = model->offset + model->gain * bench->centre;
    for (size_t i = 0; i < series->count; i++) {
        bench->curve[i] = middle + model->gain * bench->response[i];
        for (size_t k = 0; k < model->filter.order && !model->steady; k++)
            bench->curve[i] +=
                (model->start - middle) * model->filter.share[k] * (1 - bench->settling[k][i]);
    }
    take_residuals(series, bench);
}
