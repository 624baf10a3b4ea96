/* A circuit that is ready to run: a System for each way that its pins can be set. */
#pragma once

#include "circuit/system.h"

typedef enum { PIN_LOW, PIN_HIGH, PIN_FLOATING, PIN_PULLED_UP } PinState;

/* Two bits for each pin, from the lowest. */
typedef unsigned PinStates;

static inline PinState pin_state(PinStates states, size_t pin)
{
    return (PinState)(states >> 2 * pin & 3);
}

static inline PinStates pin_states_with(PinStates states, size_t pin, PinState state)
{
    return (states & ~(3U << 2 * pin)) | (unsigned)state << 2 * pin;
}

typedef struct {
    PinStates states; /* with PIN_LOW for PIN_HIGH too, if both have one resistance */
    System *system;
} KnownSystem;

/* Only one thread may use it, since a system that firmware asks for is added when it is first
 * needed. */
typedef struct {
    Circuit circuit;
    size_t store_count;
    bool is_switched; /* some pin's resistance differs between high and low */
    ARRAY(KnownSystem) systems;
    /* For small signals at the first pin. If it is switched, that is the average of the two systems
     * at the usual duty, which holds well below the PWM's frequency. */
    System *average;
} Network;

/* Returns NULL if the circuit has no solution or is unstable, with its pins high or low in any way.
 */
Network *network_make(const Circuit *circuit, Error *error);
void network_free(Network *network);

/* Sets the circuit's DC gain and offset, as network_make does for its own copy. */
bool circuit_settle_dc(Circuit *circuit, Error *error);

/* The circuit at one instant. */
typedef struct {
    const System *system;
    PinStates pins;
    Inputs inputs;
    State state;
} Instant;

/* `stores` has each capacitor's voltage and each inductor's current, in the order of the parts. */
Instant instant_make(Network *network, PinStates pins, const double *stores);
/* With that voltage on every capacitor, and no current in any inductor. */
Instant instant_at_voltage(Network *network, PinStates pins, double volts);

void instant_stores(const Network *network, const Instant *instant, double *stores);
void instant_set_pins(Network *network, Instant *instant, PinStates pins);

/* Moves to a network with the same parts, of other values. Each store keeps its voltage or current.
 */
void instant_rewire(Instant *instant, const Network *from, Network *to);

static inline double instant_probe(const Instant *instant, size_t probe)
{
    return system_probe(instant->system, probe, &instant->state, &instant->inputs);
}

/* A node's own number is the probe of its voltage. This is that of the current out of the first
 * pin. */
static inline size_t network_current_probe(const Network *network)
{
    return network->circuit.node_count + network->store_count;
}

/* The slowest time constant that dies away, which is RC for one stage; 0 if there is none. */
double network_tau(const Network *network);

/* Whether the output is the first pin's wave through one fixed filter, so that its spectrum is the
 * pin's times the response. */
static inline bool network_is_plain_filter(const Network *network)
{
    return !network->is_switched && network->circuit.pin_count == 1 && network->average->decays;
}
