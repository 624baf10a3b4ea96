#include "compare/result.h"

#include "base/quantity.h"

const char *verdict_name(Verdict verdict)
{
    static const char *const names[] = {"agrees", "differs", "not-rc"};
    return names[verdict];
}

Label comparison_tau_label(const Comparison *comparison)
{
    const double tau = comparison->tau.measured;
    return quantity_with_error(tau, tau * comparison->fit.tau_error, UNIT_SECOND);
}

Circuit comparison_fitted_circuit(const Comparison *comparison)
{
    const double tau = model_tau(&comparison->fit.model);
    const double r = comparison->request.resistance > 0 ? comparison->request.resistance : 10e3;
    Circuit circuit = comparison->request.scenario ? comparison->circuit : circuit_make();
    if (comparison->request.scenario) {
        circuit_scale(&circuit, CAPACITOR, tau / comparison->tau.predicted);
        circuit_scale(&circuit, INDUCTOR, tau / comparison->tau.predicted);
    } else {
        circuit.stages[circuit.stage_count++] = (Stage){.r = r, .c = tau / r};
    }
    return circuit;
}
