/* A capture set beside theory: the fit, the prediction, a verdict and the reasons for it. */
#pragma once

#include "base/text.h"
#include "compare/fit.h"
#include "compare/pairing.h"

typedef enum { VERDICT_AGREES, VERDICT_DIFFERS, VERDICT_NOT_RC } Verdict;

/* NaN where it is not known. */
typedef struct {
    double predicted, measured;
} ValuePair;

typedef struct {
    Pairing channels;
    Range times;
    const Scenario *scenario; /* or NULL */
    bool source_stated;       /* the scenario's source is the user's, and no stand-in */
    double resistance;        /* R, where that alone is stated; or 0 */
    double tolerance;
} CompareRequest;

typedef struct {
    CompareRequest request;
    Circuit circuit; /* as seen from the input's probe; all zeros with no scenario */
    Series series;
    Fit fit;
    FitBuffers fitted, nominal;

    Verdict verdict;
    bool tau_known;
    ValuePair period, duty, mean, ripple, tau, swing, low;
    double nominal_rms, nominal_max;
    Warnings findings; /* in plain words */
} Comparison;

/* Call comparison_free whatever the outcome. */
bool comparison_make(const CompareRequest *request, Comparison *comparison, Warnings *warnings,
                     Error *error);
void comparison_free(Comparison *comparison);

/* What this circuit would make of the same drive, from the same start. */
void comparison_predict(const Comparison *comparison, const Circuit *circuit, FitBuffers *buffers);

/* The verdict if the parts were these, for a capture that is an RC response. Adds its reasons. */
Verdict comparison_judge_circuit(const Comparison *comparison, const Circuit *circuit,
                                 Warnings *findings);

/* The fitted circuit: the scenario's with its capacitors scaled, or else one stage. */
Circuit comparison_fitted_circuit(const Comparison *comparison);

/* "1.007 ± 0.004 ms" */
Label comparison_tau_label(const Comparison *comparison);

const char *verdict_name(Verdict verdict);

/* The two halves of the judgement. The first says whether it is an RC response at all. */
bool judge_shape(Comparison *comparison);
void judge_values(Comparison *comparison);

/* The part of judge_values that holds the measured figures against the predicted ones. */
void judge_against_prediction(Comparison *comparison);
