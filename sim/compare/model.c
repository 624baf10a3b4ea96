#include "compare/model.h"

#include "base/memory.h"
#include "circuit/network.h"
#include "compare/thresholds.h"

static bool has_repeated_poles(const Network *network)
{
    const ModeList *modes = &network->average->modes;
    for (size_t i = 0; i < modes->count; i++)
        if (modes->items[i].size > 1)
            return true;
    return false;
}

/* Repeated poles are parted by moving the capacitors a little up and down, which changes the curve
 * only by the square of that. */
static Network *with_poles_apart(const Circuit *circuit, Error *error)
{
    Network *network = network_make(circuit, error);
    for (int tries = 0; network && has_repeated_poles(network) && tries < PARTING_TRIES; tries++) {
        Circuit moved = *circuit;
        const double middle = ((double)network->store_count - 1) / 2;
        PartKind kind;
        Label name;
        double *value;
        for (size_t i = 0, k = 0; (value = circuit_value(&moved, i, &kind, &name)); i++)
            if (kind == CAPACITOR || kind == INDUCTOR)
                *value *= exp(ldexp(FIRST_PARTING, tries) * ((double)k++ - middle));
        network_free(network);
        network = network_make(&moved, error);
    }
    return network;
}

bool filter_of(const Circuit *circuit, FilterModes *filter, double *tau, Error *error)
{
    Network *network = network_make(circuit, error);
    if (!network)
        return false;
    bool fine = network_is_plain_filter(network) && network->average->order > 0;
    *tau = network_tau(network);
    network_free(network);
    network = fine ? with_poles_apart(circuit, error) : NULL;
    fine = network && !has_repeated_poles(network);

    if (fine) {
        const double gain = nominal_gain(&network->circuit);
        Curve step;
        system_relax(network->average, &(State){{0}}, &(Inputs){{1}}, 0, NULL,
                     network->circuit.output, &step);
        *filter = (FilterModes){network->average->order, step.count, .direct = step.initial / gain,
                                network->circuit.dc_gain / gain};
        for (size_t i = 0; i < step.count; i++) {
            filter->rate[i] = step.terms[i].rate * *tau;
            filter->share[i] = step.terms[i].slope / step.terms[i].rate / gain;
        }
    }
    network_free(network);
    return fine || FAIL(error, "a fit needs a circuit with one pin, as strong high as low, whose "
                               "every mode dies away; "
                               "probe the pin too, and describe what follows it");
}

FitBuffers fit_buffers_make(size_t count, size_t order)
{
    double *room = memory_allocate((4 + order) * count, sizeof *room);
    FitBuffers buffers = {room, room + count, .curve = room + 2 * count,
                          .residuals = room + 3 * count};
    for (size_t i = 0; i < order; i++)
        buffers.settling[i] = room + (4 + i) * count;
    return buffers;
}

void fit_buffers_free(FitBuffers *buffers)
{
    free(buffers->level);
    *buffers = (FitBuffers){0};
}
