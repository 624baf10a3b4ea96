/* A model's filter, run over the times of a series. */
#pragma once

#include "compare/model.h"

/* Fills in the bench's level, centre, response and settling. */
void response_compute(const Model *model, const Series *series, FitBuffers *buffers);
