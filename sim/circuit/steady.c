#include "circuit/steady.h"

#include "circuit/measure.h"

double steady_mean(const Circuit *circuit, double duty)
{
    return (circuit->low + duty * (circuit->high - circuit->low)) * circuit_dc_gain(circuit);
}

Steady steady_state(const Ladder *ladder, PeriodTiming timing)
{
    const Modes modes = ladder_steady_state(ladder, timing, 0);
    const Train one_period = train_make(ladder, timing, &modes, 1);
    Measure measure = measure_begin();
    measure_add_train(&measure, &one_period);

    const double duty = timing.t1 / timing_period(timing);
    return (Steady){steady_mean(&ladder->circuit, duty), measure_rms(&measure), measure.output};
}

Charges steady_charges(const Ladder *ladder, PeriodTiming timing)
{
    const Circuit *circuit = &ladder->circuit;
    const double c = circuit->stages[0].c;
    const Range volts = steady_state(ladder, timing).output;
    const Range ends = {steady_mean(circuit, 0), steady_mean(circuit, 1)};
    return (Charges){c * (volts.min - ends.max), c * ends.max,
                     c * (volts.max - ends.min) * exp(timing.t1 / ladder_tau(ladder)),
                     c * ends.min};
}

double steady_small_ripple(const Ladder *ladder, PeriodTiming timing)
{
    const Circuit *circuit = &ladder->circuit;
    const double swing = (circuit->high - circuit->low) * circuit_dc_gain(circuit);
    return swing * timing.t1 * timing.t2 / timing_period(timing) / ladder_tau(ladder);
}

double steady_settling(const Ladder *ladder, double band)
{
    Curve response = {.order = ladder->order, .rate = ladder->rate};
    for (size_t i = 0; i < ladder->order; i++)
        response.step[i] = ladder->shape[ladder->output][i] * ladder->gain[i];
    return curve_settling(&response, band * circuit_dc_gain(&ladder->circuit));
}

double steady_reached(const Engine *engine, double volts)
{
    const Train train = train_make(&engine->ladder, engine_timing(engine), &engine->modes, 1);
    const Curve transient = train_transient(&train);
    return curve_settling(&transient, volts);
}
