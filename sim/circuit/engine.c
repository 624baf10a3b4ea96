#include "circuit/engine.h"

#include <float.h>

/* Stepping through this many periods costs about as much as one leap, or as setting up a batch. */
enum { SHORTEST_TRAIN = 8, SHORTEST_BATCH = 2 };
/* Periods between tries at a train that has no closed form yet. */
enum { TRAIN_PATIENCE = 256 };

static size_t pin_count(const Engine *engine)
{
    return engine->network->circuit.pin_count;
}

static bool between_edges(const Track *track)
{
    return track->held < track->edge.hold;
}

static Edge edge_ahead(const Track *track)
{
    Source ahead = track->source;
    Edge edge = track->edge;
    for (bool found = between_edges(track); !found; found = edge.hold > 0)
        edge = ahead.kind->next(&ahead);
    return edge;
}

bool engine_pin_is_high(const Engine *engine)
{
    return edge_ahead(&engine->tracks[0]).high;
}

Period engine_period(const Engine *engine)
{
    PeriodTiming timings[PIN_LIMIT];
    double phase;
    for (size_t k = 0; k < pin_count(engine); k++)
        timings[k] = engine->tracks[k].source.kind->first_period(&engine->tracks[k].source, &phase);
    return period_make(timings, pin_count(engine));
}

/* `phase` seconds into the steady state of these timings. */
static Instant steady_instant(Network *network, const PeriodTiming *timings, double phase)
{
    const Period period = period_make(timings, network->circuit.pin_count);
    Instant instant = period_end(network, &period);
    StateMap map;
    period_map(network, &period, &map);
    if (!map_solve(&map, NULL, &instant.state))
        instant.state = (State){{0}};
    for (size_t i = 0; i < period.count && phase > 0; i++) {
        instant_set_pins(network, &instant, period.stretches[i].pins);
        system_relax(instant.system, &instant.state, &instant.inputs,
                     lesser(phase, period.stretches[i].length), &instant.state, 0, NULL);
        phase -= period.stretches[i].length;
    }
    return instant;
}

/* Pins with periods of their own are superposed: each adds what it does with the others held low.
 */
static Instant steady_start(const Engine *engine)
{
    Network *network = engine->network;
    PeriodTiming timings[PIN_LIMIT] = {{0}};
    double phases[PIN_LIMIT] = {0};
    bool together = true;
    for (size_t k = 0; k < pin_count(engine); k++) {
        timings[k] =
            engine->tracks[k].source.kind->first_period(&engine->tracks[k].source, &phases[k]);
        together &=
            fabs(timing_period(timings[k]) / timing_period(timings[0]) - 1) < 4 * DBL_EPSILON &&
            phases[k] == phases[0];
    }
    if (together)
        return steady_instant(network, timings, phases[0]);

    double sums[STORE_LIMIT] = {0};
    for (size_t k = 0; k <= pin_count(engine); k++) {
        const bool all_low = k == pin_count(engine);
        PeriodTiming alone[PIN_LIMIT];
        double stores[STORE_LIMIT];
        for (size_t other = 0; other < pin_count(engine); other++)
            alone[other] = other == k
                               ? timings[k]
                               : (PeriodTiming){.t2 = timing_period(timings[all_low ? 0 : k])};
        const Instant instant = steady_instant(network, alone, all_low ? 0 : phases[k]);
        instant_stores(network, &instant, stores);
        for (size_t i = 0; i < network->store_count; i++)
            sums[i] += stores[i] * (all_low ? 1 - (double)k : 1);
    }
    return instant_make(network, 0, sums);
}

Engine engine_make(Network *network, const Source *sources, Start start)
{
    const Circuit *circuit = &network->circuit;
    Engine engine = {network, .probe = circuit->output};
    PinStates pins = 0;
    for (size_t k = 0; k < circuit->pin_count; k++) {
        engine.tracks[k].source = sources[k];
        const Edge first = edge_ahead(&engine.tracks[k]);
        pins = pin_states_with(pins, k, edge_state(&first));
    }
    if (start.kind == START_AT_VOLTAGE)
        engine.now = instant_at_voltage(network, pins, start.volts);
    else
        engine.now = start.kind == START_STEADY ? steady_start(&engine)
                                                : instant_make(network, pins, start.stores);
    instant_set_pins(network, &engine.now, pins);
    engine.high = pin_state(pins, 0) == PIN_HIGH;
    return engine;
}

void engine_rewire(Engine *engine, Network *network)
{
    instant_rewire(&engine->now, engine->network, network);
    engine->network = network;
}

static void note_level(Engine *engine, bool high)
{
    engine->edges += high != engine->high;
    engine->high = high;
}

void engine_retime(Engine *engine, const Pwm *after)
{
    const Pwm before = engine->tracks[0].source.pwm.settings;
    for (Track *track = engine->tracks; track < engine->tracks + pin_count(engine); track++) {
        if (!source_is_pwm(&track->source))
            continue;
        Pwm *pwm = &track->source.pwm.settings;
        Pwm wanted = track == engine->tracks ? *after : *pwm;
        if (track != engine->tracks)
            pwm_follow(&wanted, &before, after);
        pwm->duty = wanted.duty;
        if (wanted.period == pwm->period)
            continue;
        track->edge = pwm_change_period(&track->source, engine->time, wanted.period);
        track->held = clamp(engine->time - track->edge.time, 0, track->edge.hold);
    }
    if (after->period != before.period)
        note_level(engine, engine->tracks[0].edge.high);
}

bool engine_step(Engine *engine, double until, Piece *piece)
{
    const double slack = 4 * DBL_EPSILON * until;
    if (engine->time >= until - slack)
        return false;

    const Track *soonest = engine->tracks;
    PinStates pins = 0;
    for (size_t k = 0; k < pin_count(engine); k++) {
        Track *track = &engine->tracks[k];
        if (!between_edges(track)) {
            track->edge = track->source.kind->next(&track->source);
            track->held = 0;
        }
        pins = pin_states_with(pins, k, edge_state(&track->edge));
        soonest = track->edge.end < soonest->edge.end ? track : soonest;
    }
    const Edge *edge = &engine->tracks[0].edge;
    note_level(engine, edge->high);
    instant_set_pins(engine->network, &engine->now, pins);

    /* Lengths come from the holds, which keep their digits late in a run, where times do not. */
    const double left = soonest->edge.hold - soonest->held;
    const bool finishes = soonest->edge.end <= until + slack || until - engine->time >= left;
    const double length = finishes ? left : until - engine->time;
    piece->start = engine->time;
    piece->high = edge->high;
    piece->opens_period = edge->opens_period && engine->tracks[0].held == 0;
    system_relax(engine->now.system, &engine->now.state, &engine->now.inputs, length,
                 &engine->now.state, engine->probe, &piece->output);

    engine->time = finishes ? soonest->edge.end : until;
    for (Track *track = engine->tracks; track < engine->tracks + pin_count(engine); track++)
        track->held = finishes && track->edge.end <= engine->time * (1 + 4 * DBL_EPSILON)
                          ? track->edge.hold
                          : track->held + length;
    piece->closes_period = edge->closes_period && !between_edges(&engine->tracks[0]);
    return true;
}

/* How many periods from here on all the pins are known to repeat together. */
static double count_alike(Engine *engine, PeriodTiming *timings)
{
    double alike = INFINITY;
    for (size_t k = 0; k < pin_count(engine) && alike >= SHORTEST_TRAIN; k++) {
        Source *source = &engine->tracks[k].source;
        if (between_edges(&engine->tracks[k]) || !source->kind->repeats ||
            (k > 0 && source->pwm.settings.period != engine->tracks[0].source.pwm.settings.period))
            return 0;
        alike = lesser(alike, source->kind->repeats(source, &timings[k]));
    }
    return alike;
}

static void count_edges(Engine *engine, const Period *period, double count)
{
    uint64_t before = 0;
    for (int lap = 0; lap < 2; lap++) {
        before = engine->edges;
        for (size_t i = 0; i < period->count; i++)
            note_level(engine, pin_state(period->stretches[i].pins, 0) == PIN_HIGH);
    }
    engine->edges += (engine->edges - before) * ((uint64_t)count - 2);
}

bool engine_step_train(Engine *engine, double until, Train *train)
{
    PeriodTiming timings[PIN_LIMIT];
    const double alike =
        train && engine->time < engine->train_wait ? 0 : count_alike(engine, timings);
    if (alike < SHORTEST_TRAIN)
        return false;
    const double count = lesser(alike, floor((until - engine->time) / timing_period(timings[0])));
    if (count < SHORTEST_TRAIN)
        return false;

    const Period period = period_make(timings, pin_count(engine));
    Instant end = period_end(engine->network, &period);
    if (end.system != engine->now.system) /* it will be, one period on */
        return false;
    StateMap map;
    period_map(engine->network, &period, &map);
    const State change = map_change(&map, &engine->now.state, count);
    if (train) {
        *train = (Train){engine->network, engine->probe, period, .count = count};
        if (!train_solve(train, &map, &engine->now.state, &change)) {
            engine->train_wait = engine->time + TRAIN_PATIENCE * timing_period(timings[0]);
            return false;
        }
    }

    for (size_t i = 0; i < map.order; i++)
        end.state.y[i] = engine->now.state.y[i] + change.y[i];
    engine->now = end;
    for (size_t k = 0; k < pin_count(engine); k++)
        engine->time = engine->tracks[k].source.kind->skip(&engine->tracks[k].source, count);
    count_edges(engine, &period, count);
    return true;
}

bool engine_step_batch(Engine *engine, double until, PeriodBatch *batch)
{
    Source *source = &engine->tracks[0].source;
    if (between_edges(engine->tracks) || !source->kind->widths ||
        until - engine->time < SHORTEST_BATCH * source->pwm.settings.period ||
        !batch_begin(batch, engine->network, engine->probe))
        return false;
    batch->count =
        source->kind->widths(source, until - engine->time, BATCH_LIMIT, batch->t1, &batch->period);
    if (batch->count == 0)
        return false;

    batch_run(batch, &engine->now.state);
    uint64_t edges = 0;
    bool high = engine->high;
    for (size_t i = 0; i < batch->count; i++) {
        const bool starts_high = batch->t1[i] > 0;
        edges += starts_high != high;
        high = batch->t1[i] >= batch->period;
        edges += starts_high != high;
    }
    engine->edges += edges;
    engine->high = high;
    instant_set_pins(engine->network, &engine->now, high ? PIN_HIGH : PIN_LOW);
    engine->time = source->kind->skip(source, (double)batch->count);
    return true;
}
