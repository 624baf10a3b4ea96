#include "circuit/engine.h"

#include <float.h>

/* Stepping through this many periods costs about as much as one leap. */
enum { SHORTEST_TRAIN = 8 };

Engine engine_make(const Circuit *circuit, Source source, Start start)
{
    Engine engine = {.ladder = ladder_make(circuit), .source = source};
    if (start.kind == START_STEADY) {
        double phase;
        const PeriodTiming timing = source.kind->first_period(&source, &phase);
        engine.modes = ladder_steady_state(&engine.ladder, timing, phase);
    } else {
        double volts[LADDER_STAGE_LIMIT];
        for (size_t i = 0; i < LADDER_STAGE_LIMIT; i++)
            volts[i] = start.kind == START_CYCLE ? start.in_cycle[i] : start.volts;
        engine.modes = ladder_modes(&engine.ladder, volts);
    }
    engine.high = engine_pin_is_high(&engine);
    return engine;
}

void engine_rewire(Engine *engine, const Circuit *circuit)
{
    double volts[LADDER_STAGE_LIMIT] = {0};
    for (size_t i = 0; i < engine->ladder.order; i++)
        volts[i] = ladder_voltage(&engine->ladder, &engine->modes, i);
    engine->ladder = ladder_make(circuit);
    engine->modes = ladder_modes(&engine->ladder, volts);
}

void engine_retime(Engine *engine, double duty, double period)
{
    engine->source.pwm.settings.duty = duty;
    if (period == engine->source.pwm.settings.period)
        return;
    engine->edge = pwm_change_period(&engine->source, engine->time, period);
    engine->held = clamp(engine->time - engine->edge.time, 0, engine->edge.hold);
    engine->edges += engine->edge.high != engine->high;
    engine->high = engine->edge.high;
}

static bool between_edges(const Engine *engine)
{
    return engine->held < engine->edge.hold;
}

bool engine_pin_is_high(const Engine *engine)
{
    if (between_edges(engine))
        return engine->edge.high;
    Source ahead = engine->source;
    Edge edge;
    do
        edge = ahead.kind->next(&ahead);
    while (edge.hold == 0);
    return edge.high;
}

bool engine_step(Engine *engine, double until, Piece *piece)
{
    const double slack = 4 * DBL_EPSILON * until;
    const Edge *edge = &engine->edge;
    if (engine->time >= until - slack)
        return false;
    if (!between_edges(engine)) {
        engine->edge = engine->source.kind->next(&engine->source);
        engine->held = 0;
        engine->edges += edge->high != engine->high;
        engine->high = edge->high;
    }
    const double left = edge->hold - engine->held;
    const bool finishes = edge->end <= until + slack || until - engine->time >= left;
    const double length = finishes ? left : until - engine->time;

    piece->start = engine->time;
    piece->high = edge->high;
    piece->opens_period = edge->opens_period && engine->held == 0;
    piece->closes_period = edge->closes_period && finishes;
    ladder_relax(&engine->ladder, &engine->modes, edge->high, length, &piece->output);

    engine->held = finishes ? edge->hold : engine->held + length;
    engine->time = finishes ? edge->end : until;
    return true;
}

bool engine_step_train(Engine *engine, double until, Train *train)
{
    const SourceKind *kind = engine->source.kind;
    PeriodTiming timing;
    if (between_edges(engine) || !kind->repeats)
        return false;
    const double alike = kind->repeats(&engine->source, &timing);
    if (alike < SHORTEST_TRAIN)
        return false;
    const double count = lesser(alike, floor((until - engine->time) / timing_period(timing)));
    if (count < SHORTEST_TRAIN)
        return false;

    *train = train_make(&engine->ladder, timing, &engine->modes, count);
    train->start = engine->time;
    engine->modes = train_state(train, count);
    engine->time = kind->skip(&engine->source, count);

    const bool starts_high = timing.t1 > 0;
    const bool ends_high = timing.t2 == 0;
    engine->edges += starts_high != engine->high;
    engine->edges += starts_high != ends_high ? 2 * (uint64_t)count - 1 : 0;
    engine->high = ends_high;
    return true;
}

bool engine_step_batch(Engine *engine, double until, PeriodBatch *batch)
{
    const SourceKind *kind = engine->source.kind;
    const Ladder *ladder = &engine->ladder;
    if (between_edges(engine) || !kind->widths || ladder->order > 1)
        return false;
    const size_t count =
        kind->widths(&engine->source, until - engine->time, BATCH_LIMIT, batch->t1, &batch->period);
    if (count == 0)
        return false;
    batch->count = count;
    batch->tau = ladder_tau(ladder);
    batch->targets[0] = ladder->gain[0] * ladder->circuit.high;
    batch->targets[1] = ladder->gain[0] * ladder->circuit.low;

    double volts = engine->modes.y[0];
    for (size_t i = 0; i < count; i++) {
        const double lengths[] = {batch->t1[i], batch->period - batch->t1[i]};
        for (size_t part = 0; part < 2; part++) {
            const bool high = lengths[part] > 0 ? part == 0 : engine->high;
            engine->edges += high != engine->high;
            engine->high = high;
            batch->volts[i][part] = volts;
            batch->risen[i][part] = rise(ladder->rate[0] * lengths[part]);
            volts += (batch->targets[part] - volts) * batch->risen[i][part];
        }
    }
    engine->modes.y[0] = batch->final = volts;
    engine->time = kind->skip(&engine->source, (double)count);
    return true;
}
