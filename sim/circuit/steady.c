#include "circuit/steady.h"

#include "circuit/extremes.h"
#include "circuit/measure.h"

static bool find_train(Network *network, const Period *period, Train *train)
{
    StateMap map;
    *train = (Train){network, network->circuit.output, *period, .count = 1};
    period_map(network, period, &map);
    const bool exists = map_solve(&map, NULL, &train->steady);
    train->mean = train->steady;
    return exists;
}

Steady steady_state(Network *network, const Period *period)
{
    Train train;
    Measure measure = measure_begin();
    if (!find_train(network, period, &train))
        return (Steady){false, NAN, NAN, {NAN, NAN}};
    measure_add_train(&measure, &train);
    const double duty = period->timing.t1 / timing_period(period->timing);
    return (Steady){true,
                    network_is_plain_filter(network) ? circuit_mean(&network->circuit, duty)
                                                     : measure_mean(&measure),
                    measure_rms(&measure), measure.output};
}

Range steady_range(Network *network, PeriodTiming timing)
{
    const Period period = period_make(&timing, 1);
    Range range = RANGE_EMPTY;
    Train train;
    if (find_train(network, &period, &train))
        train_widen(&train, &range);
    return range;
}

Charges steady_charges(Network *network, PeriodTiming timing)
{
    const Circuit *circuit = &network->circuit;
    const double c = circuit->stages[0].c;
    const Range volts = steady_range(network, timing);
    const Range ends = {circuit_mean(circuit, 0), circuit_mean(circuit, 1)};
    return (Charges){c * (volts.min - ends.max), c * ends.max,
                     c * (volts.max - ends.min) * exp(timing.t1 / network_tau(network)),
                     c * ends.min};
}

double steady_small_ripple(const Network *network, PeriodTiming timing)
{
    const double swing = circuit_swing(&network->circuit) * network->circuit.dc_gain;
    return swing * timing.t1 * timing.t2 / timing_period(timing) / network_tau(network);
}

/* Returns what bands are a share of. */
static double step_response(const Network *network, double length, Curve *response)
{
    system_relax(network->average, &(State){{0}}, &(Inputs){{1}}, length, NULL,
                 network->circuit.output, response);
    return network->circuit.dc_gain != 0 ? fabs(network->circuit.dc_gain) : 1;
}

double steady_settling(const Network *network, double band)
{
    Curve response;
    const double step = step_response(network, 0, &response);
    return isinf(step) ? INFINITY : curve_settling(&response, band * step);
}

double steady_overshoot(const Network *network)
{
    const double least = 1e-9; /* a smaller one is rounding, or comes too late to matter */
    const double gain = network->circuit.dc_gain;
    const double settled = steady_settling(network, least);
    Range range = RANGE_EMPTY;
    Curve response;
    if (gain == 0 || isinf(settled))
        return 0;
    step_response(network, settled, &response);
    curve_widen(&response, &range);
    const double overshoot = (gain > 0 ? range.max : range.min) / gain - 1;
    return overshoot > least ? overshoot : 0;
}

/* A switched circuit's transient is no one curve, so the periods are doubled until none of it is
 * left. */
static double reached_by_doubling(const Engine *engine, const Train *train, double volts)
{
    Instant instant = engine->now;
    StateMap map;
    instant_set_pins(engine->network, &instant, period_end(engine->network, &train->period).pins);
    period_map(engine->network, &train->period, &map);
    for (int doublings = -1; ldexp(1, doublings) < SOURCE_PERIOD_LIMIT; doublings++) {
        const double count = floor(ldexp(1, doublings));
        const State change = map_change(&map, &instant.state, count);
        double left = 0;
        for (size_t i = 0; i < map.order; i++)
            left += fabs(instant.state.y[i] + change.y[i] - train->steady.y[i]);
        if (left <= volts)
            return count * timing_period(train->period.timing);
    }
    return INFINITY;
}

double steady_reached(const Engine *engine, double volts)
{
    const Period period = engine_period(engine);
    Train train;
    Curve transient;
    if (!find_train(engine->network, &period, &train))
        return INFINITY;
    if (engine->network->is_switched)
        return reached_by_doubling(engine, &train, volts);
    for (size_t i = 0; i < STORE_LIMIT; i++)
        train.transient.y[i] = engine->now.state.y[i] - train.steady.y[i];
    system_relax(engine->network->average, &train.transient, &(Inputs){{0}}, 0, NULL, engine->probe,
                 &transient);
    return curve_settling(&transient, volts);
}
