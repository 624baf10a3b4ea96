/* What the searches for passive and for active filters share. */
#pragma once

#include "analysis/design.h"
#include "circuit/network.h"

/* Halvings of the range of time constants: to pick a capacitor near enough, and to find τ to the
 * last digit. */
enum { ROUGH_HALVINGS = 14, FULL_HALVINGS = 60 };

/* The resistance that the target allows the first stage at least, and all stages together at most.
 */
Range design_resistance(const DesignTarget *target);

/* The parts are in range, so it can always be made. */
Network *design_network(const Circuit *circuit);

/* The least factor on all the circuit's capacitors that will do at the trial duty. Its time
 * constants are about one period. */
double design_least_scale(const DesignTarget *target, const Circuit *circuit, double trial_duty,
                          int halvings);

/* How far its first resistor is from a handy value. */
double design_awkwardness(const Circuit *circuit);

/* Returns false if the network has too much ripple. Otherwise it becomes `best`, if it settles
 * sooner. `trial_duty` is the worst for the last that was searched, and makes a quick first test.
 */
bool design_consider(const DesignTarget *target, Network *network, double *trial_duty,
                     Design *best);
