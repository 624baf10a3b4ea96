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
    if (!comparison->request.scenario)
        return (Circuit){.high = 5, .stages = {{r, tau / r}}, .stage_count = 1, .load = INFINITY};
    Circuit circuit = comparison->circuit;
    for (size_t i = 0; i < circuit.stage_count; i++)
        circuit.stages[i].c *= tau / comparison->tau.predicted;
    return circuit;
}
