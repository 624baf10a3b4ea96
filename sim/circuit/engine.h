/* The engine steps a ladder from one edge of its source to the next.
 *
 * It never allocates, and like its source it is a plain value: a copy resumes from the same place.
 * The pieces and trains that it hands out point into it, and are good while it stays put. */
#pragma once

#include "circuit/batch.h"
#include "circuit/piece.h"
#include "circuit/train.h"
#include "source/source.h"

typedef enum {
    START_AT_VOLTAGE,
    START_STEADY, /* the periodic state of the source's first period */
    START_CYCLE,  /* the periodic state of its whole loop; see circuit/cycle.h */
} StartKind;

typedef struct {
    StartKind kind;
    double volts;                        /* for START_AT_VOLTAGE, on every capacitor; rest is 0 */
    double in_cycle[LADDER_STAGE_LIMIT]; /* for START_CYCLE, the volts on each capacitor */
} Start;

typedef struct {
    Ladder ladder;
    Source source;
    Modes modes;
    double time;
    Edge edge;      /* the last one fetched */
    double held;    /* how much of that edge's hold is behind us */
    bool high;      /* the pin's level in the last piece */
    uint64_t edges; /* changes of level so far; the first level is not one */
} Engine;

Engine engine_make(const Circuit *circuit, Source source, Start start);

/* Changes the parts, but not how many there are. Each capacitor keeps its voltage. */
void engine_rewire(Engine *engine, const Circuit *circuit);

/* For a source of PWM. The duty is taken up by the next period, and the period at once, from the
 * same phase. */
void engine_retime(Engine *engine, double duty, double period);

/* Solves the next piece, ending at the next edge or at `until` if that is sooner. Returns false
 * once `until` is reached. An edge within rounding of `until` counts as being at it. */
bool engine_step(Engine *engine, double until, Piece *piece);

/* Passes in one leap over the identical whole periods that lie ahead, before `until`. Returns
 * false, having done nothing, if there are too few to be worth it. */
bool engine_step_train(Engine *engine, double until, Train *train);

/* The same for periods that need not be identical, but only for one stage. */
bool engine_step_batch(Engine *engine, double until, PeriodBatch *batch);

/* The pin's level from this instant on. */
bool engine_pin_is_high(const Engine *engine);

/* The first whole period of its source. */
static inline PeriodTiming engine_timing(const Engine *engine)
{
    double phase;
    return engine->source.kind->first_period(&engine->source, &phase);
}

static inline double engine_output(const Engine *engine)
{
    return ladder_output(&engine->ladder, &engine->modes);
}
