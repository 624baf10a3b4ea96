#include "analysis/design_rules.h"

#include "circuit/steady.h"

/* Of designs that settle alike, the one whose first resistor is nearest this is taken. */
#define HANDY_RESISTOR 10e3
/* The time constants that are tried, in periods. */
#define TAUS_TRIED ((Range){1e-4, 1e13})

Range design_resistance(const DesignTarget *target)
{
    const Circuit *pin = &target->pin;
    const double least = circuit_swing(pin) / target->current - pin->pins[0].r_high;
    const double most = pin->load * target->droop / (1 - target->droop) - pin->pins[0].r_high;
    return (Range){greater(least, DESIGN_RESISTORS.min), most};
}

Network *design_network(const Circuit *circuit)
{
    Error unused;
    Network *network = network_make(circuit, &unused);
    if (!network)
        abort();
    return network;
}

/* Larger capacitors do just what a shorter period does, so one network serves for all. */
double design_least_scale(const DesignTarget *target, const Circuit *circuit, double trial_duty,
                          int halvings)
{
    Network *network = design_network(circuit);
    DesignTarget quicker = *target;
    Range logs = {log(TAUS_TRIED.min), log(TAUS_TRIED.max)};
    for (int i = 0; i < halvings; i++) {
        quicker.period = target->period / exp(range_middle(logs));
        *(ripple_try(&quicker, network, trial_duty).of_limit <= 1 ? &logs.max : &logs.min) =
            range_middle(logs);
    }
    network_free(network);
    return exp(logs.max);
}

double design_awkwardness(const Circuit *circuit)
{
    return fabs(log(circuit->stages[0].r / HANDY_RESISTOR));
}

bool design_consider(const DesignTarget *target, Network *network, double *trial_duty, Design *best)
{
    const double alike = 1e-9; /* settling times within this share differ only by rounding */
    if (ripple_try(target, network, *trial_duty).of_limit > 1)
        return false;
    const double settling = steady_settling(network, target->band);
    if (!(settling < best->settling * (1 - alike) ||
          (settling < best->settling * (1 + alike) &&
           design_awkwardness(&network->circuit) < design_awkwardness(&best->circuit))))
        return true;
    const Ripple ripple = ripple_worst(target, network);
    *trial_duty = ripple.duty;
    if (ripple.of_limit <= 1)
        *best = (Design){true, network->circuit, ripple, .settling = settling};
    return ripple.of_limit <= 1;
}
