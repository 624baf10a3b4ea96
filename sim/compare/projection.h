/* Solving for a model's linear parts, and drawing its curve. */
#pragma once

#include "compare/model.h"
#include "compare/series.h"

/* Of its residuals, over the samples that are used. */
double fit_buffers_rms(const FitBuffers *buffers, const Series *series);

/* Sets the model's linear parts to their best, and fills in all the buffers. */
void model_project(Model *model, const Series *series, FitBuffers *buffers);

/* The curve for the gain, offset and start that the model has. */
void model_trace(const Model *model, const Series *series, FitBuffers *buffers);
