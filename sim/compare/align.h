/* Finding where in a scenario's signal a capture lies, from the output alone. */
#pragma once

#include "compare/model.h"
#include "compare/series.h"
#include "scenario/scenario.h"

/* `model` comes with the scenario's filter, τ and levels, and leaves with a drive that is fitted.
 * `pattern` receives the edges that the drive points into. Returns false if the capture could not
 * show that signal, such as PWM far faster than its samples. */
bool align_to_scenario(const Scenario *scenario, const Series *series, FitBuffers *buffers,
                       Model *model, Numbers *pattern);
