#include "circuit/network.h"

#include <float.h>

/* A floating input leaks under a microampere. This stands in where nothing else holds its node. */
#define LEAK_OHMS 1e9

static void set_pins(const Circuit *circuit, PinStates states, double *resistances, Inputs *inputs)
{
    for (size_t k = 0; k < circuit->pin_count; k++) {
        const Pin *pin = &circuit->pins[k];
        const double ohms[] = {pin->r_low, pin->r_high, INFINITY, PULL_UP_OHMS};
        const double volts[] = {pin->low, pin->high, pin->low, pin->high};
        resistances[k] = ohms[pin_state(states, k)];
        inputs->u[k] = volts[pin_state(states, k)];
    }
    inputs->u[circuit->pin_count] = 1;
}

static System *make_system(const Circuit *circuit, const double *resistances, Error *error)
{
    Equations equations;
    if (!equations_make(circuit, resistances, &equations, error))
        return NULL;
    const bool has_dc = (circuit_is_ladder(circuit) && isfinite(resistances[0])) ||
                        equations_have_dc(circuit, resistances);
    System *system = system_make(&equations, has_dc, error);
    const char *lead = "; the circuit's op-amps: ";
    for (size_t i = 0; !system && i < circuit->part_count; i++) {
        if (circuit->parts[i].kind == OP_AMP) {
            error_append(error, "%s%s", lead, circuit->parts[i].name);
            lead = ", ";
        }
    }
    return system;
}

/* Returns NULL if it cannot be made. */
static System *system_for(Network *network, PinStates states, Error *error)
{
    const Circuit *circuit = &network->circuit;
    for (size_t k = 0; k < circuit->pin_count; k++)
        if (pin_state(states, k) == PIN_HIGH && circuit->pins[k].r_high == circuit->pins[k].r_low)
            states = pin_states_with(states, k, PIN_LOW);
    for (size_t i = 0; i < network->systems.count; i++)
        if (network->systems.items[i].states == states)
            return network->systems.items[i].system;

    double resistances[PIN_LIMIT] = {0};
    Inputs unused;
    set_pins(circuit, states, resistances, &unused);
    System *system = make_system(circuit, resistances, error);
    for (size_t k = 0; !system && k < circuit->pin_count; k++) {
        if (pin_state(states, k) == PIN_FLOATING) {
            resistances[k] = LEAK_OHMS;
            system = make_system(circuit, resistances, error);
        }
    }
    if (system)
        ARRAY_APPEND(&network->systems, (KnownSystem){states, system});
    return system;
}

/* The first pin at `level`, and the others at their means. */
static Inputs mean_inputs(const Circuit *circuit, double level)
{
    Inputs inputs = {{0}};
    for (size_t k = 0; k < circuit->pin_count; k++) {
        const Pin *pin = &circuit->pins[k];
        inputs.u[k] = pin->low + (k == 0 ? level : pin->duty) * (pin->high - pin->low);
    }
    inputs.u[circuit->pin_count] = 1;
    return inputs;
}

/* Gives x and then u, where nothing changes any more. Returns false if there is no such state. */
static bool find_rest(Matrix slopes, const Inputs *inputs, long double *values)
{
    const size_t n = slopes.rows;
    const Matrix solved = matrix_part(slopes, 0, n, 0, slopes.columns);
    const bool found = matrix_solve(solved, 0);
    for (size_t i = 0; i < slopes.columns; i++) {
        values[i] = i < n ? 0 : inputs->u[i - n];
        for (size_t j = n; i < n && j < slopes.columns; j++)
            values[i] -= AT(solved, i, j) * inputs->u[j - n];
    }
    free(solved.items);
    return found;
}

static long double row_at(Matrix matrix, size_t row, size_t order, const long double *x,
                          const Inputs *inputs)
{
    long double sum = 0;
    for (size_t j = 0; j < matrix.columns; j++)
        sum += AT(matrix, row, j) * (j < order ? x[j] : inputs->u[j - order]);
    return sum;
}

/* State-space averaging (Middlebrook and Ćuk, 1976). The first input becomes the pin's mean
 * voltage, which acts through the difference between the two systems at the state `x`. */
static Matrix average_of(const Circuit *circuit, Matrix low, Matrix high, size_t order,
                         const long double *x)
{
    const double duty = circuit->pins[0].duty;
    const Inputs inputs[] = {mean_inputs(circuit, 0), mean_inputs(circuit, 1),
                             mean_inputs(circuit, duty)};
    const long double nothing[STORE_LIMIT] = {0};
    const Matrix average = matrix_make(low.rows, low.columns);
    for (size_t i = 0; i < low.rows; i++) {
        for (size_t j = 0; j < order; j++)
            AT(average, i, j) = (1 - duty) * AT(low, i, j) + duty * AT(high, i, j);
        AT(average, i, order) =
            (row_at(high, i, order, x, &inputs[1]) - row_at(low, i, order, x, &inputs[0])) /
            circuit_swing(circuit);
        AT(average, i, low.columns - 1) = (1 - duty) * row_at(low, i, order, nothing, &inputs[0]) +
                                          duty * row_at(high, i, order, nothing, &inputs[1]) -
                                          AT(average, i, order) * inputs[2].u[0];
    }
    return average;
}

/* If the two cannot be averaged, as when an open pin cuts off an inductor, the stronger stands for
 * both. */
static System *make_average(Network *network, Error *error)
{
    const Circuit *circuit = &network->circuit;
    System *low = system_for(network, PIN_LOW, error);
    System *high = system_for(network, PIN_HIGH, error);
    System *stronger = circuit->pins[0].r_high < circuit->pins[0].r_low ? high : low;
    if (low == high || low->order != high->order || !(low->has_dc || high->has_dc))
        return stronger;

    const size_t n = low->order;
    const Inputs inputs = mean_inputs(circuit, circuit->pins[0].duty);
    long double x[STORE_LIMIT + PIN_LIMIT + 1] = {0};
    const Matrix rough = average_of(circuit, low->equations.slopes, high->equations.slopes, n, x);
    const bool rests = find_rest(rough, &inputs, x);
    free(rough.items);
    if (!rests)
        return stronger;
    Equations equations = {
        average_of(circuit, low->equations.slopes, high->equations.slopes, n, x),
        average_of(circuit, low->equations.probes, high->equations.probes, n, x),
        .from_stores = matrix_part(low->equations.from_stores, 0, n, 0, network->store_count)};
    memcpy(equations.inductances, low->equations.inductances, sizeof equations.inductances);
    System *average = system_make(&equations, true, error);
    if (average)
        ARRAY_APPEND(&network->systems, (KnownSystem){UINT32_MAX, average});
    return average ? average : stronger;
}

/* A mode at zero that the pin drives and the output shows makes the gain infinite. Any other keeps
 * its charge, and adds nothing. */
static double dc_by_modes(const System *system, size_t probe, const Inputs *inputs)
{
    const double long_time = 1e30;
    Curve curve;
    double moved = 0;
    double drift = 0;
    double sizes = 0;
    system_relax(system, &(State){{0}}, inputs, 0, NULL, probe, &curve);
    for (const Term *term = curve.terms; term < curve.terms + curve.count; term++) {
        sizes += cabs(term->slope);
        if (term->rate == 0)
            drift += creal(term->slope);
        else
            moved += creal(term->slope * (creal(term->rate) > 0
                                              ? term_growth(term->rate, term->power, long_time)
                                              : 1 / term->rate));
    }
    return fabs(drift) > 1e-12 * sizes ? drift * INFINITY : curve.initial + moved;
}

static double dc_output(const Network *network, const Inputs *inputs)
{
    const System *system = network->average;
    long double x[STORE_LIMIT + PIN_LIMIT + 1];
    if (system->has_dc && find_rest(system->equations.slopes, inputs, x))
        return (double)row_at(system->equations.probes, network->circuit.output, system->order, x,
                              inputs);
    return dc_by_modes(system, network->circuit.output, inputs);
}

Network *network_make(const Circuit *circuit, Error *error)
{
    Network *network = NEW(Network);
    Circuit *own = &network->circuit;
    *own = *circuit;
    circuit_build_filter(own);
    for (size_t i = 0; i < own->part_count; i++)
        network->store_count += part_is_store(&own->parts[i]);

    for (unsigned levels = 0; levels < 1U << own->pin_count; levels++) {
        PinStates states = 0;
        for (size_t k = 0; k < own->pin_count; k++)
            states = pin_states_with(states, k, levels >> k & 1 ? PIN_HIGH : PIN_LOW);
        if (!system_for(network, states, error)) {
            network_free(network);
            return NULL;
        }
    }
    network->is_switched = network->systems.count > 1;
    network->average = make_average(network, error);

    Inputs others = mean_inputs(own, 0);
    others.u[0] = 0;
    own->dc_gain = dc_output(network, &(Inputs){{1}});
    own->dc_offset =
        own->stage_count > 0 && !network->is_switched ? 0 : dc_output(network, &others);
    if (fabs(own->dc_gain) < DBL_EPSILON) /* what rounding leaves of a coupling capacitor's 0 */
        own->dc_gain = 0;
    return network;
}

void network_free(Network *network)
{
    if (!network)
        return;
    for (size_t i = 0; i < network->systems.count; i++)
        system_free(network->systems.items[i].system);
    free(network->systems.items);
    free(network);
}

bool circuit_settle_dc(Circuit *circuit, Error *error)
{
    Network *network = network_make(circuit, error);
    if (!network)
        return false;
    *circuit = network->circuit;
    network_free(network);
    return true;
}

/* A setting of firmware's that makes the circuit unstable is taken as having all pins driven. */
static void connect_pins(Network *network, Instant *instant, PinStates pins)
{
    double unused[PIN_LIMIT];
    Error ignored;
    const System *system = system_for(network, pins, &ignored);
    instant->system = system ? system : network->systems.items[0].system;
    instant->pins = pins;
    set_pins(&network->circuit, pins, unused, &instant->inputs);
}

Instant instant_make(Network *network, PinStates pins, const double *stores)
{
    Instant instant = {0};
    connect_pins(network, &instant, pins);
    instant.state = system_state_of(instant.system, stores);
    return instant;
}

Instant instant_at_voltage(Network *network, PinStates pins, double volts)
{
    const Circuit *circuit = &network->circuit;
    double stores[STORE_LIMIT] = {0};
    for (size_t i = 0, k = 0; i < circuit->part_count; i++)
        if (part_is_store(&circuit->parts[i]))
            stores[k++] = circuit->parts[i].kind == CAPACITOR ? volts : 0;
    return instant_make(network, pins, stores);
}

void instant_stores(const Network *network, const Instant *instant, double *stores)
{
    for (size_t k = 0; k < network->store_count; k++)
        stores[k] = instant_probe(instant, network->circuit.node_count + k);
}

void instant_set_pins(Network *network, Instant *instant, PinStates pins)
{
    if (pins == instant->pins)
        return;
    const System *before = instant->system;
    const Inputs inputs = instant->inputs;
    connect_pins(network, instant, pins);
    if (instant->system == before)
        return;
    double stores[STORE_LIMIT];
    instant_stores(network, &(Instant){before, 0, inputs, instant->state}, stores);
    instant->state = system_state_of(instant->system, stores);
}

void instant_rewire(Instant *instant, const Network *from, Network *to)
{
    double stores[STORE_LIMIT] = {0};
    if (from == to)
        return;
    instant_stores(from, instant, stores);
    *instant = instant_make(to, instant->pins, stores);
}

double network_tau(const Network *network)
{
    const ModeList *modes = &network->average->modes;
    double tau = 0;
    for (const Mode *mode = modes->items; mode < modes->items + modes->count; mode++)
        tau = creal(mode->rate) > 0 ? greater(tau, 1 / creal(mode->rate)) : tau;
    return tau;
}
