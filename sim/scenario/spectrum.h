/* What to ask, for the spectrum of a scenario. */
#pragma once

#include "analysis/spectrum.h"
#include "scenario/scenario.h"

/* `times` is empty unless the user chose a part of the run. A picture needs bins even where the
 * harmonics are exact, to show what lies between them. */
bool scenario_spectrum(const Scenario *scenario, Range times, size_t count, bool for_picture,
                       const Progress *progress, Spectrum *spectrum, Error *error);
