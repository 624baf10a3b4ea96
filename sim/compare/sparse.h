/* Finding the edges in a short record of the output alone, such as a hand-typed table. With a few
 * samples to each τ, the output's turns say little of where its edges are, so all places are tried.
 */
#pragma once

#include "compare/model.h"
#include "compare/series.h"

/* Replaces `best` if some edges fit clearly better. `blank` has the filter and the levels. */
void sparse_search(Model *best, Model blank, const Series *series, FitBuffers *buffers);
