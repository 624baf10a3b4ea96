/* What would have to give, for a filter that cannot be had. */
#pragma once

#include "analysis/ripple.h"
#include "base/error.h"

/* Adds a sentence for each change that is enough by itself. Each has been tried. */
void advice_give(const DesignTarget *target, size_t stages, double settle, Warnings *advice);
