/* A scenario as the scope's subject. */
#pragma once

#include "scope/subject.h"

/* The scenario must outlive the subject. */
Subject *simulation_open(const Scenario *scenario);
