#include "analysis/ripple.h"

#include "circuit/steady.h"

/* At a duty of 0 or 1 there is no ripple, but its share of the mean may be largest just beside. */
#define DUTIES_SEARCHED ((Range){1e-6, 1 - 1e-6})

/* A duty is worse than another only if it is so by more than rounding could make it. */
#define CLEARLY_WORSE (1 + 1e-9)

/* A mean below this share of the full scale is what rounding leaves of zero. */
#define ZERO_MEAN 1e-12

/* The ripple has one peak, which a coarse scan brackets. The golden section then narrows the
 * bracket to a millionth of the duty's range, where the peak is flat to rounding. */
enum { SCAN_INTERVALS = 8, GOLDEN_STEPS = 30 };

Range ripple_full_scale(const Circuit *circuit, const Mapping *amplifier)
{
    return mapping_range(amplifier, (Range){circuit_mean(circuit, 0), circuit_mean(circuit, 1)});
}

double ripple_duty_for(const Circuit *circuit, const Mapping *amplifier, double volts)
{
    const double at_pin = mapping_invert(amplifier, volts) / circuit->dc_gain;
    return (at_pin - circuit->pins[0].low) / circuit_swing(circuit);
}

/* The ripple is the same at a duty and at its complement, and does not depend on the low level. So
 * it is worked out for narrow pulses from 0 V, which keeps its digits. */
static double filter_ripple(Network *network, double period, double duty)
{
    Pin *pin = &network->circuit.pins[0];
    const Pin real = *pin;
    const double t1 = lesser(duty, 1 - duty) * period;
    pin->high -= pin->low;
    pin->low = 0;
    const double ripple = range_width(steady_range(network, (PeriodTiming){t1, period - t1, 0}));
    *pin = real;
    return ripple;
}

static Ripple ripple_at(const DesignTarget *target, Network *network, double duty)
{
    const Mapping *amplifier = &target->amplifier;
    if (!(duty > 0 && duty < 1))
        return (Ripple){.duty = duty, .of_limit = INFINITY};
    const double mean = mapping_apply(amplifier, circuit_mean(&network->circuit, duty));
    const double volts = mapping_gain(amplifier) * filter_ripple(network, target->period, duty);
    double limit = target->ripple;
    if (target->ripple_unit == RIPPLE_OF_MEAN)
        limit *= fabs(mean);
    if (target->ripple_unit == RIPPLE_OF_FULL_SCALE)
        limit *= range_width(ripple_full_scale(&network->circuit, amplifier));
    return (Ripple){duty, mean, volts, limit > 0 ? volts / limit : INFINITY};
}

Ripple ripple_try(const DesignTarget *target, Network *network, double trial_duty)
{
    if (target->duty_rule == DUTY_WORST)
        return ripple_at(target, network, trial_duty);
    const double duty =
        target->duty_rule == DUTY_GIVEN
            ? target->duty
            : ripple_duty_for(&network->circuit, &target->amplifier, target->voltage);
    return ripple_at(target, network, pwm_round_duty(&(Pwm){.bins = target->bins}, duty));
}

/* Those at which the amplifier is not held at a rail. */
static Range useful_duties(const DesignTarget *target, const Circuit *circuit)
{
    const Range means = ripple_full_scale(circuit, &target->amplifier);
    Range duties = RANGE_EMPTY;
    range_include(&duties, ripple_duty_for(circuit, &target->amplifier, means.min));
    range_include(&duties, ripple_duty_for(circuit, &target->amplifier, means.max));
    return (Range){clamp(duties.min, DUTIES_SEARCHED.min, DUTIES_SEARCHED.max),
                   clamp(duties.max, DUTIES_SEARCHED.min, DUTIES_SEARCHED.max)};
}

static bool mean_reaches_zero(const DesignTarget *target, const Circuit *circuit, Range duties)
{
    const Range means =
        mapping_range(&target->amplifier, (Range){circuit_mean(circuit, duties.min),
                                                  circuit_mean(circuit, duties.max)});
    const double zero = ZERO_MEAN * range_width(means);
    return means.min <= zero && means.max >= -zero;
}

static Ripple worse_of(Ripple first, Ripple second)
{
    return second.of_limit > CLEARLY_WORSE * first.of_limit ? second : first;
}

static Ripple golden_section(const DesignTarget *target, Network *network, Range duties)
{
    const double ratio = (sqrt(5) - 1) / 2;
    Ripple left = ripple_at(target, network, duties.max - ratio * range_width(duties));
    Ripple right = ripple_at(target, network, duties.min + ratio * range_width(duties));
    for (int i = 0; i < GOLDEN_STEPS; i++) {
        if (left.of_limit > right.of_limit) {
            duties.max = right.duty;
            right = left;
            left = ripple_at(target, network, duties.max - ratio * range_width(duties));
        } else {
            duties.min = left.duty;
            left = right;
            right = ripple_at(target, network, duties.min + ratio * range_width(duties));
        }
    }
    return left;
}

Ripple ripple_worst(const DesignTarget *target, Network *network)
{
    const Circuit *circuit = &network->circuit;
    if (target->duty_rule != DUTY_WORST)
        return ripple_try(target, network, target->duty);
    const Range duties = useful_duties(target, circuit);
    if (target->ripple_unit == RIPPLE_OF_MEAN && mean_reaches_zero(target, circuit, duties))
        return (Ripple){ripple_duty_for(circuit, &target->amplifier, 0), .of_limit = INFINITY};

    const double interval = range_width(duties) / SCAN_INTERVALS;
    Ripple worst = ripple_at(target, network, clamp(0.5, duties.min, duties.max));
    for (int i = 0; i <= SCAN_INTERVALS; i++)
        worst = worse_of(worst, ripple_at(target, network, duties.min + i * interval));
    const Range around = {worst.duty - interval, worst.duty + interval};
    return worse_of(worst, golden_section(target, network, range_overlap(around, duties)));
}
