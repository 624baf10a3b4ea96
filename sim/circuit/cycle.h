/* The periodic state of a source that loops: the state to which each cycle brings the circuit back.
 */
#pragma once

#include "base/progress.h"
#include "circuit/engine.h"

/* The time after which the edges of a looping source repeat. A script that is not a whole number of
 * periods long takes several laps to repeat. If it has not within CYCLE_PERIOD_LIMIT periods, this
 * is the whole number of periods that comes nearest to whole laps. */
double cycle_length(const Source *source);

#define CYCLE_PERIOD_LIMIT 1e5

/* How many seconds of the source cycle_start has to simulate. */
double cycle_cost(const Network *network, const Source *source);

/* `sources` has one for each pin, at time 0. The first loops, and the others are taken to repeat
 * with it. Fails if the circuit has no such state. */
bool cycle_start(Network *network, const Source *sources, const Progress *progress, Start *start,
                 Error *error);
