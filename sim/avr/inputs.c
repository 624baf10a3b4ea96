#include "avr/inputs.h"

#include "base/numbers.h"

void inputs_free(BoardInputs *inputs)
{
    for (PinInput *input = inputs->pins; input < inputs->pins + UNO_INPUT_COUNT; input++) {
        script_free(&input->script);
        free(input->presses.times.items);
        free(input->presses.volts.items);
        free(input->by_hand.times.items);
        free(input->by_hand.volts.items);
    }
    serial_free(&inputs->planned);
    serial_free(&inputs->typed);
}

void input_changes_add(InputChanges *changes, double time, double volts)
{
    changes->volts.count = changes->times.count =
        numbers_count_until(changes->times.items, changes->times.count, time);
    ARRAY_APPEND(&changes->times, time);
    ARRAY_APPEND(&changes->volts, volts);
}

static void send_planned(BoardInputs *inputs, double after)
{
    const Serial *planned = &inputs->planned;
    for (size_t i = numbers_count_until(planned->times.items, planned->times.count, after);
         i < planned->times.count; i++)
        serial_add(&inputs->typed, planned->times.items[i], planned->bytes.items[i]);
}

void inputs_send(BoardInputs *inputs, double time, const char *text)
{
    Serial *typed = &inputs->typed;
    typed->bytes.count = typed->times.count =
        numbers_count_until(typed->times.items, typed->times.count, time);
    for (; *text; text++)
        serial_add(typed, time, *text);
    send_planned(inputs, time);
}

void inputs_begin_again(BoardInputs *inputs)
{
    for (PinInput *input = inputs->pins; input < inputs->pins + UNO_INPUT_COUNT; input++) {
        InputChanges *changes = &input->by_hand;
        const size_t count = changes->times.count;
        changes->times.count = changes->volts.count = 0;
        if (count > 0 && input->kind != WIRED_TO_BUTTON)
            input_changes_add(changes, 0, changes->volts.items[count - 1]);
    }
    serial_free(&inputs->typed);
    send_planned(inputs, -1);
}

/* Half a cycle on, so that rounding cannot put a change on the wrong side. */
static double middle_of(uint64_t cycle)
{
    return ((double)cycle + 0.5) / UNO_CLOCK;
}

/* In volts a second. */
static double steepest_slope(const Step *step)
{
    if (step->kind == STEP_RAMP)
        return fabs(step->ramp.to - step->ramp.from) / step->length;
    return step->kind == STEP_SINE ? 2 * PI * step->sine.frequency * step->sine.amplitude : 0;
}

static size_t changes_made(const InputChanges *changes, uint64_t cycle)
{
    return numbers_count_until(changes->times.items, changes->times.count, middle_of(cycle));
}

static double next_change(const InputChanges *changes, uint64_t cycle)
{
    const size_t made = changes_made(changes, cycle);
    return made < changes->times.count ? changes->times.items[made] : INFINITY;
}

double input_volts(const PinInput *input, uint64_t cycle)
{
    const InputChanges *changes =
        changes_made(&input->by_hand, cycle) > 0 ? &input->by_hand : &input->presses;
    const size_t made = changes_made(changes, cycle);
    if (made > 0)
        return changes->volts.items[made - 1];
    if (input->script.count == 0)
        return input->kind == WIRED_TO_NOTHING ? NAN : input->volts;
    const ActiveStep active = script_active_step(&input->script, input->loop, middle_of(cycle));
    return step_duty(active.step, clamp(uno_seconds(cycle) - active.start, 0, active.step->length));
}

/* A script cannot cross the threshold sooner than its steepest slope would take it there. */
InputLevel input_level(const PinInput *input, uint64_t cycle, double threshold)
{
    const double volts = input_volts(input, cycle);
    const double now = middle_of(cycle);
    double until = lesser(next_change(&input->presses, cycle), next_change(&input->by_hand, cycle));
    if (input->script.count > 0 && (input->loop || now < input->script.length) &&
        changes_made(&input->by_hand, cycle) == 0) {
        const ActiveStep active = script_active_step(&input->script, input->loop, now);
        const double slope = steepest_slope(active.step);
        until = lesser(lesser(until, active.end),
                       slope > 0 ? now + fabs(volts - threshold) / slope : INFINITY);
    }
    return (InputLevel){!isnan(volts), volts >= threshold,
                        .until = uno_cycle(until - 0.5 / UNO_CLOCK)};
}
