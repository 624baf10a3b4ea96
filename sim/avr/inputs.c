#include "avr/inputs.h"

#include "base/numbers.h"

void inputs_free(BoardInputs *inputs)
{
    for (PinInput *input = inputs->pins; input < inputs->pins + UNO_INPUT_COUNT; input++) {
        script_free(&input->script);
        free(input->change_times.items);
        free(input->change_volts.items);
    }
    serial_free(&inputs->typed);
}

void input_change(PinInput *input, double time, double volts)
{
    Numbers *times = &input->change_times;
    input->change_volts.count = times->count =
        numbers_count_until(times->items, times->count, time);
    ARRAY_APPEND(times, time);
    ARRAY_APPEND(&input->change_volts, volts);
}

/* Half a cycle on, so that rounding cannot put a change on the wrong side. */
static double middle_of(uint64_t cycle)
{
    return ((double)cycle + 0.5) / UNO_CLOCK;
}

static size_t changes_made(const PinInput *input, uint64_t cycle)
{
    return numbers_count_until(input->change_times.items, input->change_times.count,
                               middle_of(cycle));
}

double input_volts(const PinInput *input, uint64_t cycle)
{
    const size_t made = changes_made(input, cycle);
    if (made > 0)
        return input->change_volts.items[made - 1];
    if (input->script.count == 0)
        return input->kind == WIRED_TO_NOTHING ? NAN : input->volts;
    const ActiveStep active = script_active_step(&input->script, input->loop, middle_of(cycle));
    return step_duty(active.step, clamp(uno_seconds(cycle) - active.start, 0, active.step->length));
}

/* In volts a second. */
static double steepest_slope(const Step *step)
{
    if (step->kind == STEP_RAMP)
        return fabs(step->ramp.to - step->ramp.from) / step->length;
    return step->kind == STEP_SINE ? 2 * PI * step->sine.frequency * step->sine.amplitude : 0;
}

/* A script cannot cross the threshold sooner than its steepest slope would take it there. */
InputLevel input_level(const PinInput *input, uint64_t cycle, double threshold)
{
    const size_t made = changes_made(input, cycle);
    const double volts = input_volts(input, cycle);
    double until = made < input->change_times.count ? input->change_times.items[made] : INFINITY;
    if (made == 0 && input->script.count > 0) {
        const ActiveStep active = script_active_step(&input->script, input->loop, middle_of(cycle));
        const double slope = steepest_slope(active.step);
        if (input->loop || middle_of(cycle) < input->script.length)
            until =
                lesser(until, slope > 0 ? lesser(active.end,
                                                 middle_of(cycle) + fabs(volts - threshold) / slope)
                                        : active.end);
    }
    return (InputLevel){!isnan(volts), volts >= threshold,
                        .until = uno_cycle(until - 0.5 / UNO_CLOCK)};
}
