/* Telling a measured channel from one that was worked out: ln V, V0 − V, an average, an
 * uncertainty, a theory's curve, or the same reading in ADC counts. */
#pragma once

#include "base/text.h"
#include "formats/capture.h"

/* Whether its values are whole numbers too large for volts, and the file gives it no unit. */
bool channel_is_counts(const Channel *channel);

/* Why `channels[index]` is not a measurement of its own, as in "is worked out from Vc"; or empty.
 * The channels are in the order of their file. */
Label derived_explain(const Channel *const *channels, size_t count, size_t index);
