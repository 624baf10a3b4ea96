/* Measurements over a stretch of a run, from the formulas of its pieces and never from samples. */
#pragma once

#include "base/progress.h"
#include "base/sum.h"
#include "circuit/engine.h"

/* Steps between two looks at the progress. One step of firmware can run a millisecond of it. */
enum { MEASURE_BUDGET = 1024 };

/* The whole periods seen. */
typedef struct {
    double count;
    Sum length, t1;
    Range lengths, t1s;

    bool open; /* a period has begun within the stretch and is not yet over */
    PeriodTiming open_timing;
} Periods;

typedef struct {
    Sum time, time_high;
    Sum area, square_area; /* the integrals of the output and of its square */
    Range output;
    Periods periods;
} Measure;

Measure measure_begin(void);
void measure_add_piece(Measure *measure, const Piece *piece);
void measure_add_train(Measure *measure, const Train *train);

double measure_mean(const Measure *measure);
double measure_rms(const Measure *measure);

/* Runs the engine towards `until`, measuring on the way unless `measure` is NULL. Each step or leap
 * costs one from `budget`, and a batch one for every four periods. Returns false if the budget ran
 * out first; call again to go on. */
bool measure_within(Engine *engine, double until, Measure *measure, size_t *budget);

/* The same, however long it takes. `finish` is the time at which progress shows 100 %. */
bool measure_until(Engine *engine, double until, Measure *measure, const Progress *progress,
                   double finish, Error *error);
