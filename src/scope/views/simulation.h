/* A scenario as the scope's view. */
#pragma once

#include "scope/view.h"

/* The scenario must outlive the view. */
View *simulation_open(const Scenario *scenario);
