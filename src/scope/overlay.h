/* A comparison as the scope's subject: the capture, the curves over it, and the residuals below. */
#pragma once

#include "compare/comparison.h"
#include "scope/subject.h"

/* The comparison and the title must outlive the subject. With `adjustable`, there is a model that
 * the knobs for R and C move, even if no scenario gave one. */
Subject *overlay_open(const char *title, const Comparison *comparison, bool adjustable);
