#include "avr/pin_detect.h"

#include "avr/chip/timer.h"
#include "base/quantity.h"

enum { FEW_EDGES = 5, AMPLE_EDGES = 200 };

/* In seconds. A sketch may well wait a while before it begins. */
#define USUAL_LOOK 1.0
#define LONGEST_LOOK 5.0

static bool has_seen_enough(const Firmware *firmware)
{
    if (firmware->pins[0].number != FIRMWARE_NO_PIN)
        return firmware->trace.edges.count >=
               (firmware->reached < USUAL_LOOK ? AMPLE_EDGES : FEW_EDGES);
    for (size_t pin = 0; pin < UNO_PIN_COUNT; pin++)
        if (firmware->histories[pin].edges >= FEW_EDGES && firmware->reached >= USUAL_LOOK)
            return true;
    return false;
}

bool pin_detect_run(Firmware *firmware, double limit, const Progress *progress, Error *error)
{
    do {
        if (!progress_report(progress, "running the firmware", NAN, error))
            return false;
        firmware_advance(firmware);
    } while (firmware->known < lesser(limit, LONGEST_LOOK) && !has_seen_enough(firmware));
    return true;
}

/* "3, 5 and 9": the pins with so many edges. Returns how many there are. */
static size_t list_pins(const Firmware *firmware, uint64_t least_edges, Label *list, size_t *last)
{
    size_t count = 0;
    Label before = {""};
    for (size_t pin = 0; pin < UNO_PIN_COUNT; pin++) {
        if (firmware->histories[pin].edges < least_edges)
            continue;
        const Label name = uno_pin_name(pin);
        *list = label_format("%s%s%s", before.text, count > 0 ? " and " : "", name.text);
        before = label_format("%s%s%s", before.text, count > 0 ? ", " : "", name.text);
        *last = pin;
        count++;
    }
    return count;
}

/* A pin that is only switched on, such as a motor driver's enable, yields to one that pulses. */
static size_t list_moving_pins(const Firmware *firmware, Label *list, size_t *last)
{
    const size_t pulsing = list_pins(firmware, 3, list, last);
    return pulsing > 0 ? pulsing : list_pins(firmware, 1, list, last);
}

static bool was_written_in_vain(PinHistory history)
{
    return history.was_written && !history.was_output;
}

bool pin_detect_choose(Firmware *firmware, Error *error)
{
    Label list;
    size_t pin = 0;
    const size_t count = list_moving_pins(firmware, &list, &pin);
    if (count == 1)
        return firmware->pins[0].number = pin, true;
    if (count > 1)
        return FAIL(error, "pins %s all move; choose one with --pin", list.text);
    if (firmware->crashed)
        return *error = firmware->crash, false;

    error_set(error, "no pin moves in the first %s",
              quantity_label(firmware->reached, UNIT_SECOND, 2).text);
    while (pin < UNO_PIN_COUNT && !was_written_in_vain(firmware->histories[pin]))
        pin++;
    if (pin < UNO_PIN_COUNT)
        error_append(error, "; pin %s is written but is not an output, so add pinMode(%s, OUTPUT)",
                     uno_pin_name(pin).text, uno_pin_name(pin).text);
    else if (firmware->warnings.count > 0)
        error_append(error, "; %s", firmware->warnings.items[0]);
    else
        error_append(error, "; give --pin to run it all the same");
    return false;
}

static bool has_timer(size_t pin)
{
    for (size_t i = 0; i < TIMER_COUNT; i++)
        if (timer_specs[i].pins[0] == pin || timer_specs[i].pins[1] == pin)
            return true;
    return false;
}

void pin_detect_warn(const Firmware *firmware, Warnings *warnings)
{
    const PinHistory history = firmware->histories[firmware->pins[0].number];
    const Label name = uno_pin_name(firmware->pins[0].number);
    if (history.edges > 1 || (firmware->has_circuit && history.was_output))
        return;

    Error hint;
    error_set(&hint, "pin %s %s", name.text,
              history.edges ? "goes high and stays there" : "never moves");
    if (firmware->pins[0].number == 1 && firmware->serial.bytes.count > 0)
        error_append(&hint, "; Serial's bits are not put on it");
    else if (!history.was_output)
        error_append(&hint, "; it is not an output, which takes pinMode(%s, OUTPUT)", name.text);
    else if (!has_timer(firmware->pins[0].number))
        error_append(&hint, "; it is not a PWM pin, so analogWrite can only set it low or high: "
                            "use 3, 5, 6, 9, 10 or 11");
    Label list;
    size_t other = firmware->pins[0].number;
    const size_t count = list_moving_pins(firmware, &list, &other);
    if (count > 1 || other != firmware->pins[0].number)
        error_append(&hint, "; pin%s %s did move", count > 1 ? "s" : "", list.text);
    warnings_add(warnings, "%s", hint.message);
}
