/* Measurements of what a mapping makes of the output. */
#pragma once

#include "analysis/run.h"

typedef struct {
    double mean, final;
    Range range;
    double limited; /* the share of the time for which it is held at a limit */
} Mapped;

/* Over a run's window. The engine is at time 0; it is run again only if a limit is crossed. */
bool mapped_measure(Engine engine, const Mapping *mapping, const Run *run, const Progress *progress,
                    Mapped *mapped, Error *error);
