#include "compare/projection.h"

#include "compare/regression.h"
#include "compare/response.h"

static void take_residuals(const Series *series, FitBuffers *buffers)
{
    for (size_t i = 0; i < series->count; i++)
        buffers->residuals[i] =
            series->use[i] == SAMPLE_USED ? series->output[i] - buffers->curve[i] : 0;
}

double fit_buffers_rms(const FitBuffers *buffers, const Series *series)
{
    double squares = 0;
    for (size_t i = 0; i < series->count; i++)
        squares += buffers->residuals[i] * buffers->residuals[i];
    return sqrt(squares / greater((double)series_count(series, SAMPLE_USED), 1));
}

void model_project(Model *model, const Series *series, FitBuffers *buffers)
{
    response_compute(model, series, buffers);
    const size_t starts = model->steady ? 0 : model->filter.order;
    const double assumed = model->gain_assumed ? model->gain : 0;
    Regression regression = {0};
    for (; regression.count < starts; regression.count++)
        regression.terms[regression.count] = buffers->settling[regression.count];
    if (!model->gain_assumed)
        regression.terms[regression.count++] = buffers->response;
    if (model->feeds_through)
        regression.terms[regression.count++] = buffers->level;
    for (size_t i = 0; i < series->count; i++)
        buffers->residuals[i] = series->output[i] - assumed * buffers->response[i];
    regression.terms[regression.count] = buffers->residuals;
    regression_solve(&regression, series);

    for (size_t i = 0; i < series->count; i++)
        buffers->curve[i] = regression.constant + assumed * buffers->response[i];
    for (size_t k = 0; k < regression.count; k++)
        for (size_t i = 0; i < series->count; i++)
            buffers->curve[i] += regression.weights[k] * regression.terms[k][i];

    model->gain = model->gain_assumed ? assumed : regression.weights[starts];
    model->through = model->feeds_through ? regression.weights[regression.count - 1] : 0;
    model->start = buffers->curve[0];
    model->offset = regression.constant - model->gain * buffers->centre;
    for (size_t k = 0; k < starts; k++)
        model->offset += regression.weights[k];
    take_residuals(series, buffers);
    model->rms = fit_buffers_rms(buffers, series);
}

void model_trace(const Model *model, const Series *series, FitBuffers *buffers)
{
    response_compute(model, series, buffers);
    const double middle = model->offset + model->gain * buffers->centre;
    for (size_t i = 0; i < series->count; i++) {
        buffers->curve[i] = middle + model->gain * buffers->response[i];
        for (size_t k = 0; k < model->filter.order && !model->steady; k++)
            buffers->curve[i] +=
                (model->start - middle) * model->filter.share[k] * (1 - buffers->settling[k][i]);
    }
    take_residuals(series, buffers);
}
