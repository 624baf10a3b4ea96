/* A scenario as the scope's view. */
#pragma once

#include "scope/view.h"

/* The scenario must outlive the view. */
View *simulation_open(const Scenario *scenario);

/* As the user has turned them. */
const Circuit *simulation_circuit(const View *view);
const Pwm *simulation_pwm(const View *view);
