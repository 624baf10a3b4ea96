/* The verdict on a comparison. Each function adds its reasons to the findings. */
#pragma once

#include "compare/result.h"

/* Returns whether the capture is an RC response at all, and settles `tau_known`. */
bool judge_shape(Comparison *comparison);

/* Sets the verdict on an RC response, and remarks on how it was fitted. */
void judge_values(Comparison *comparison);

/* The part of judge_values that holds the measured figures against the predicted ones. */
void judge_against_prediction(Comparison *comparison);
