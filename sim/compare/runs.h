/* The τ of each run in a file, and their mean. */
#pragma once

#include "compare/result.h"

typedef struct {
    Label name;
    double tau, tau_error; /* seconds */
} RunTau;

typedef ARRAY(RunTau) RunTaus;

/* Adds the comparison's τ, unless it has none. */
void runs_add(RunTaus *runs, Label name, const Comparison *comparison);

/* Makes the comparison, only to add its τ. One that cannot be made is passed over. */
void runs_add_fit(RunTaus *runs, Label name, const CompareRequest *request);

/* Of two runs or more. Its error is from their scatter, or from their own errors if that is more.
 */
RunTau runs_mean(const RunTaus *runs);

/* Whether some run differs from the first by more than the tolerance, and than their errors allow.
 */
bool runs_disagree(const RunTaus *runs, double tolerance);
