#include "compare/runs.h"

#include "compare/comparison.h"
#include "compare/thresholds.h"

void runs_add(RunTaus *runs, Label name, const Comparison *comparison)
{
    const double tau = comparison->tau.measured;
    if (comparison->verdict != VERDICT_NOT_RC && comparison->tau_known)
        ARRAY_APPEND(runs, (RunTau){name, tau, tau * comparison->fit.tau_error});
}

void runs_add_fit(RunTaus *runs, Label name, const CompareRequest *request)
{
    Comparison comparison;
    Warnings warnings = {0};
    Error unused;
    if (comparison_make(request, &comparison, &warnings, &unused))
        runs_add(runs, name, &comparison);
    comparison_free(&comparison);
    names_free(&warnings);
}

RunTau runs_mean(const RunTaus *runs)
{
    const double count = (double)runs->count;
    RunTau mean = {{"Mean"}, 0, 0};
    double scatter = 0;
    double variance = 0;
    for (size_t i = 0; i < runs->count; i++)
        mean.tau += runs->items[i].tau / count;
    for (size_t i = 0; i < runs->count; i++) {
        scatter += pow(runs->items[i].tau - mean.tau, 2) / (count - 1);
        variance += pow(runs->items[i].tau_error, 2) / count;
    }
    mean.tau_error = sqrt(greater(scatter, variance) / count);
    return mean;
}

bool runs_disagree(const RunTaus *runs, double tolerance)
{
    const RunTau *first = runs->items;
    for (size_t i = 1; i < runs->count; i++)
        if (fabs(first[i].tau - first->tau) >
            greater(tolerance * first->tau,
                    ERROR_SIGMAS * hypot(first[i].tau_error, first->tau_error)))
            return true;
    return false;
}
