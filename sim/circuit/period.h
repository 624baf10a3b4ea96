/* One period of the pins, and what it does to the circuit's state. */
#pragma once

#include "circuit/network.h"
#include "source/edge.h"

typedef struct {
    PeriodTiming timing; /* of the first pin */
    size_t count;
    struct {
        PinStates pins;
        double length;
    } stretches[2 * PIN_LIMIT + 1];
} Period;

/* From one timing for each pin. They are all of one length. */
Period period_make(const PeriodTiming *timings, size_t pin_count);

/* Over one period or several, the state y changes by matrix · y + offset. Keeping the change, and
 * not the new state, keeps its digits when it is small. */
typedef struct {
    size_t order;
    bool may_be_neutral; /* some mode does not die away, so a tiny entry may be a 0 */
    double matrix[STORE_LIMIT][STORE_LIMIT];
    State offset;
} StateMap;

/* The circuit as a period ends, with every store empty. A period's states are in its coordinates.
 */
Instant period_end(Network *network, const Period *period);

void period_map(Network *network, const Period *period, StateMap *map);

/* Makes the map that of twice as many periods. */
void map_double(StateMap *map);

/* The change of `state` over `count` times what the map covers, in log2(count) steps. */
State map_change(const StateMap *map, const State *state, double count);

/* Finds the state that the map would change by `change`. With none asked for, that is the periodic
 * steady state. A charge that nothing moves is left at 0. Returns false if there is no such state.
 */
bool map_solve(const StateMap *map, const State *change, State *state);
