/* A comparison as the scope's view: the capture, the curves over it, and the residuals below. */
#pragma once

#include "compare/result.h"
#include "scope/view.h"

/* The comparison and the title must outlive the view. With `adjustable`, there is a model that
 * the knobs for R and C move, even if no scenario gave one. */
View *comparison_view_open(const char *title, const Comparison *comparison, bool adjustable);
