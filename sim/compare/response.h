/* A model's filter, run over the times of a series. */
#pragma once

#include "compare/model.h"

/* Fills in the bench's level, centre, response and settling. */
void response_compute(const Model *model, const Series *series, Bench *bench);

/* The time of an edge of any drive but a measured one. Even edges of a periodic drive rise. */
double drive_edge_time(const Drive *drive, int64_t index);
