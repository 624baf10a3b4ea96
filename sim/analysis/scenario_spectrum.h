/* What to ask, for the spectrum of a scenario. */
#pragma once

#include "analysis/spectrum.h"
#include "scenario/scenario.h"

/* `times` is empty unless the user chose a part of the run. */
bool scenario_spectrum(const Scenario *scenario, Range times, size_t count,
                       const Progress *progress, Spectrum *spectrum, Error *error);
