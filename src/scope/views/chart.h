/* Pictures whose axis is not time: a sweep's curves, and a spectrum. */
#pragma once

#include "analysis/spectrum.h"
#include "analysis/sweep.h"
#include "circuit/response.h"
#include "scope/view.h"

enum { CHART_CURVE_LIMIT = 8 };

/* What they are given must outlive them. A sweep's first key has numbers, in order. */
View *chart_of_sweep(const Sweep *sweep);
View *chart_of_spectrum(const Scenario *scenario, const Spectrum *spectrum);

typedef struct {
    size_t count; /* of the columns that are filled; set it to 0 when the spectrum changes */
    Column pin[SCENE_COLUMN_LIMIT], out[SCENE_COLUMN_LIMIT], response[SCENE_COLUMN_LIMIT];
} SpectrumColumns;

/* Adds a lane to any scene, with the lines of both signals and the filter's response over them.
 * A capture has no network. */
void chart_add_spectrum(const Spectrum *spectrum, const Network *network, const Mapping *mapping,
                        SpectrumColumns *columns, Scene *scene);

/* A Bode plot: the gain above the phase, with the cutoff and the PWM's frequency marked. */
View *chart_of_response(const Scenario *scenario);

typedef struct {
    size_t count; /* of the columns that are filled; set it to 0 when the circuit changes */
    Axis axis;
    ResponseSummary summary;
    Range gains, phases;
    Column gain[SCENE_COLUMN_LIMIT], phase[SCENE_COLUMN_LIMIT];
    Column cutoff[SCENE_COLUMN_LIMIT], carrier[SCENE_COLUMN_LIMIT];
} BodeColumns;

/* Gives an empty scene that plot, and its readouts. */
void chart_add_bode(const Network *network, double carrier, BodeColumns *columns, Scene *scene);
