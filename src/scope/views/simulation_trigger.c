/* Finding the instants that a picture of a run can be hung on. */
#include <float.h>

#include "circuit/extremes.h"
#include "scope/views/simulation_state.h"

/* For one search, in engine steps. */
enum { SEARCH_BUDGET = 30000 };

double simulation_cycle(const Simulation *simulation)
{
    const Scenario *scenario = simulation->scenario;
    return scenario->loop && !scenario_is_constant(scenario) ? scenario_cycle(scenario) : 0;
}

bool simulation_syncs_to_cycle(const Simulation *simulation, double span)
{
    const double cycle = simulation_cycle(simulation);
    return cycle > 0 && span >= cycle / 4;
}

/* The last multiple of `step` that is not after `time`, rounding aside. */
static double multiple_before(double time, double step)
{
    return floor(time / step * (1 + 4 * DBL_EPSILON)) * step;
}

static double last_cycle_start(const Simulation *simulation, double time)
{
    const double lap_start = multiple_before(time, scenario_source_length(simulation->scenario));
    return lap_start + multiple_before(greater(time - lap_start, 0), simulation_cycle(simulation));
}

/* The cycle is seldom a whole number of periods, so the pulses would jitter from one cycle to the
 * next. Of the last few cycles, take the one that begins most nearly with a period. */
static double find_cycle(const Simulation *simulation, Range when)
{
    const double period = simulation->view.period;
    double start = last_cycle_start(simulation, when.max);
    if (simulation->scenario->type != SOURCE_PWM)
        return start >= when.min ? start : NAN;

    double best = NAN;
    double least_miss = INFINITY;
    for (int tries = 0; tries < 128 && start >= when.min; tries++) {
        const double period_start =
            simulation->origin + round((start - simulation->origin) / period) * period;
        const double miss = fabs(start - period_start);
        if (miss < least_miss - 1e-4 * period && period_start <= when.max) {
            least_miss = miss;
            best = period_start;
        }
        start = last_cycle_start(simulation, start - 1e-6 * simulation_cycle(simulation));
        if (when.max - start > 0.25) /* any longer ago, and the picture would lag */
            break;
    }
    return best;
}

/* Looks back a little way first, and then further and further. */
static double find_edge(Simulation *simulation, Trigger trigger, Range when)
{
    const double period = simulation->view.period;
    const double end = when.max * (1 + 16 * DBL_EPSILON) + 1e-9 * period;
    size_t budget = SEARCH_BUDGET;
    double found = NAN;
    for (int power = 0; isnan(found) && budget > 0; power++) {
        const double from = greater(when.max - ldexp(1.25 * period, 3 * power), when.min);
        Bookmark position;
        Piece piece;
        if (!timeline_seek(&simulation->timeline, from, &position, &budget))
            return NAN;
        for (bool was = position.engine.high;
             budget > 0 && timeline_step(&simulation->timeline, &position, end, &piece);
             was = piece.high, budget--)
            if (trigger.strict || trigger.falling ? piece.high != was && was == trigger.falling
                                                  : piece.opens_period)
                found = piece.start;
        if (from == when.min)
            break;
    }
    return budget > 0 ? found : NAN;
}

/* It has to come from well to the other side, so that ripple does not set it off. */
static double find_crossing(Simulation *simulation, Trigger trigger, Range when, double span)
{
    const Mapping *mapping = &simulation->scenario->mapping;
    const bool falling = trigger.falling != (mapping->gain < 0);
    const double reach = 2 * greater(span, simulation->view.period);
    size_t budget = SEARCH_BUDGET;
    Meter meter =
        meter_make((Range){greater(when.max - reach, simulation->view.known.min), when.max});
    Bookmark position;
    if (!timeline_measure(&simulation->timeline, &meter, &budget) ||
        !timeline_seek(&simulation->timeline, meter.stretch.min, &position, &budget))
        return NAN;
    const Range range = meter.measure.output;
    const double sign = falling ? -1 : 1;
    const double level =
        trigger.has_level ? mapping_invert(mapping, trigger.level) : range_middle(range);
    const double hysteresis = 0.4 * sign * (level - (falling ? range.max : range.min));
    double found = NAN;
    bool armed = false;
    for (Piece piece;
         budget > 0 && timeline_step(&simulation->timeline, &position, when.max, &piece);
         budget--) {
        double crossing = 0; /* unless it jumped across at the edge */
        Range covered = RANGE_EMPTY;
        curve_widen(&piece.output, &covered);
        if (armed && (sign * (piece.output.initial - level) > 0 ||
                      curve_crossing(&piece.output, level, false, &crossing))) {
            found = piece.start + crossing;
            armed = false;
        } else if (sign * (level - (falling ? covered.max : covered.min)) >
                   greater(hysteresis, 0)) {
            armed = sign * (level - curve_final(&piece.output)) > 0;
        }
    }
    return budget > 0 && found >= when.min && range_width(range) > 1e-12 * fabs(range.max) ? found
                                                                                           : NAN;
}

double simulation_trigger(View *view, Trigger trigger, Range when, double span)
{
    Simulation *simulation = (Simulation *)view;
    if (simulation->scenario->firmware && when.max > simulation->emulated + 0.1)
        return NAN; /* it has some catching up to do */
    if (trigger.on_output)
        return find_crossing(simulation, trigger, when, span);
    if (!trigger.falling && !trigger.strict && simulation_syncs_to_cycle(simulation, span))
        return find_cycle(simulation, when);
    return find_edge(simulation, trigger, when);
}

Range simulation_last_period(Simulation *simulation, Range when)
{
    const double end = find_edge(simulation, (Trigger){0}, when);
    const Range before = {simulation->view.known.min,
                          end * (1 - 64 * DBL_EPSILON) - 2e-9 * simulation->view.period};
    const double start =
        before.max >= before.min ? find_edge(simulation, (Trigger){0}, before) : NAN;
    return start < end ? (Range){start, end} : RANGE_EMPTY;
}
