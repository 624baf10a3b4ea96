/* Pictures whose axis is not time: a sweep's curves, and a spectrum. */
#pragma once

#include "analysis/spectrum.h"
#include "analysis/sweep.h"
#include "scope/view.h"

enum { CHART_CURVE_LIMIT = 8 };

/* What they are given must outlive them. A sweep's first key has numbers, in order. */
View *chart_of_sweep(const Sweep *sweep);
View *chart_of_spectrum(const Scenario *scenario, const Spectrum *spectrum);

typedef struct {
    size_t count; /* of the columns that are filled; set it to 0 when the spectrum changes */
    Column pin[SCENE_COLUMN_LIMIT], out[SCENE_COLUMN_LIMIT], response[SCENE_COLUMN_LIMIT];
} SpectrumColumns;

/* Adds a lane to any scene, with the lines of both signals and the filter's response over them. */
void chart_add_spectrum(const Spectrum *spectrum, const Ladder *ladder, const Mapping *mapping,
                        SpectrumColumns *columns, Scene *scene);
