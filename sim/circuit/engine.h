/* The engine steps a circuit from one edge of its sources to the next.
 *
 * Like its sources it is a plain value: a copy resumes from the same place. It points at its
 * network, which must outlive it. */
#pragma once

#include "circuit/batch.h"
#include "circuit/train.h"
#include "source/source.h"

typedef enum {
    START_AT_VOLTAGE,
    START_STEADY, /* the periodic state of the sources' first periods */
    START_CYCLE,  /* the periodic state of the whole loop; see cycle.h */
} StartKind;

typedef struct {
    StartKind kind;
    double volts;               /* for START_AT_VOLTAGE, on every capacitor; rest is 0 */
    double stores[STORE_LIMIT]; /* for START_CYCLE */
} Start;

/* A stretch of the run in which no pin moves, solved exactly. Its flags are the first pin's. */
typedef struct {
    double start;
    bool high;
    bool opens_period, closes_period;
    Curve output;
} Piece;

static inline PinState edge_state(const Edge *edge)
{
    if (edge->floats)
        return edge->pulls_up ? PIN_PULLED_UP : PIN_FLOATING;
    return edge->high ? PIN_HIGH : PIN_LOW;
}

/* How far one pin's source has got. */
typedef struct {
    Source source;
    Edge edge;   /* the last one fetched */
    double held; /* how much of that edge's hold is behind us */
} Track;

typedef struct {
    Network *network;
    size_t probe; /* what is taken as the output */
    Instant now;
    double time;
    bool high;         /* the first pin's level in the last piece */
    uint64_t edges;    /* its changes of level so far; the first level is not one */
    double train_wait; /* no train is tried before this time, since the last had no closed form */
    Track tracks[PIN_LIMIT];
} Engine;

/* `sources` has one for each pin. With no steady state to start from, it starts from rest. */
Engine engine_make(Network *network, const Source *sources, Start start);

/* Changes to a network with the same parts, of other values. Each store keeps its voltage or
 * current. */
void engine_rewire(Engine *engine, Network *network);

/* For a first source of PWM. It takes up the duty with its next period, and the period at once,
 * from the same phase. Other pins follow as pwm_follow says. */
void engine_retime(Engine *engine, const Pwm *after);

/* Solves the next piece, ending at the next edge or at `until` if that is sooner. Returns false
 * once `until` is reached. An edge within rounding of `until` counts as being at it. */
bool engine_step(Engine *engine, double until, Piece *piece);

/* Passes in one leap over the identical whole periods that lie ahead, before `until`. Returns
 * false, having done nothing, if there are too few to be worth it, or if `train` is not NULL and
 * they cannot be measured in closed form. */
bool engine_step_train(Engine *engine, double until, Train *train);

/* The same for periods that need not be identical, but only for circuits that batch_begin takes. */
bool engine_step_batch(Engine *engine, double until, PeriodBatch *batch);

/* The first pin's level from this instant on. */
bool engine_pin_is_high(const Engine *engine);

/* The first whole period of the first source. */
static inline PeriodTiming engine_timing(const Engine *engine)
{
    double phase;
    return engine->tracks[0].source.kind->first_period(&engine->tracks[0].source, &phase);
}

/* That of all the sources, if they have one period. */
Period engine_period(const Engine *engine);

static inline double engine_output(const Engine *engine)
{
    return instant_probe(&engine->now, engine->probe);
}

static inline const Circuit *engine_circuit(const Engine *engine)
{
    return &engine->network->circuit;
}

static inline double engine_pin_volts(const Engine *engine, bool high)
{
    return high ? engine_circuit(engine)->pins[0].high : engine_circuit(engine)->pins[0].low;
}
