/* A model's filter, run over the times of a series. */
#pragma once

#include "compare/model.h"
#include "compare/series.h"

/* Fills in the buffers' level, centre, response and settling. */
void response_compute(const Model *model, const Series *series, FitBuffers *buffers);
