/* What a comparison is asked, and what it finds. */
#pragma once

#include "compare/fit.h"
#include "compare/reading.h"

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

/* The fitted circuit: the scenario's with its capacitors and inductors scaled, or else one stage.
 */
Circuit comparison_fitted_circuit(const Comparison *comparison);

/* "1.007 ± 0.004 ms" */
Label comparison_tau_label(const Comparison *comparison);

const char *verdict_name(Verdict verdict);
