#include "compare/projection.h"

#include <complex.h>

#include "circuit/modes.h"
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
    model->offset = regression.constant - model->gain * model->filter.dc * buffers->centre;
    for (size_t k = 0, column = 0; column < starts;
         column += 1U + (cimag(model->filter.rate[k++]) != 0))
        model->offset += regression.weights[column];
    take_residuals(series, buffers);
    model->rms = fit_buffers_rms(buffers, series);
}

/* The modes begin where a step that has settled would leave them, so as to make the start. */
void model_trace(const Model *model, const Series *series, FitBuffers *buffers)
{
    const FilterModes *filter = &model->filter;
    response_compute(model, series, buffers);
    const double middle = model->offset + model->gain * filter->dc * buffers->centre;
    const double stored = filter->dc - filter->direct;
    const double step = model->steady || stored == 0
                            ? 0
                            : (model->start - middle - model->gain * buffers->response[0]) / stored;
    for (size_t i = 0; i < series->count; i++) {
        buffers->curve[i] = middle + model->gain * buffers->response[i];
        for (size_t k = 0, column = 0; k < filter->count; k++) {
            const double real = buffers->settling[column++][i];
            const double imaginary =
                cimag(filter->rate[k]) != 0 ? buffers->settling[column++][i] : 0;
            buffers->curve[i] += step * creal(filter->share[k] * CMPLX(1 - real, -imaginary));
        }
    }
    take_residuals(series, buffers);
}
