/* A capture set beside theory: the fit, the prediction, a verdict and the reasons for it. */
#pragma once

#include "compare/result.h"

/* Call comparison_free whatever the outcome. */
bool comparison_make(const CompareRequest *request, Comparison *comparison, Warnings *warnings,
                     Error *error);
void comparison_free(Comparison *comparison);

/* What this circuit would make of the same drive, from the same start. */
void comparison_predict(const Comparison *comparison, const Circuit *circuit, FitBuffers *buffers);

/* The verdict if the parts were these, for a capture that is an RC response. Adds its reasons. */
Verdict comparison_judge_circuit(const Comparison *comparison, const Circuit *circuit,
                                 Warnings *findings);
