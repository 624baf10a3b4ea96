#include "avr/pin_detect.h"

#include "avr/chip/timer.h"

enum { PULSE_EDGES = 3, FEW_EDGES = 5, PWM_EDGES = 10, AMPLE_EDGES = 200, USUAL_PIN = 9 };

/* In seconds. A sketch may well wait a while before it begins. */
#define USUAL_LOOK 1.0
#define LONG_LOOK 5.0
#define LONGEST_SURVEY 20.0

/* A servo's pulses are twice as fast as this, and a blinking LED is slower. */
#define SLOWEST_PWM_HERTZ 25.0

/* From the least like PWM to the most. A pin that is only switched on may be a motor driver's
 * enable. */
typedef enum { PIN_IDLE, PIN_READY, PIN_SWITCHED, PIN_BLINKING, PIN_PULSING, PIN_TIMED } Activity;

static bool has_timer(size_t pin)
{
    for (size_t i = 0; i < TIMER_COUNT; i++)
        if (timer_specs[i].pins[0] == pin || timer_specs[i].pins[1] == pin)
            return true;
    return false;
}

static Activity activity_of(const ChipHistory *chip, size_t pin)
{
    const PinHistory *history = &chip->pins[pin];
    const double seconds = uno_seconds(history->last_edge - history->first_edge);
    if (history->edges == 0)
        return history->was_output && has_timer(pin) ? PIN_READY : PIN_IDLE;
    if (history->edges < PULSE_EDGES)
        return PIN_SWITCHED;
    if (history->had_timer)
        return PIN_TIMED;
    return history->edges >= PWM_EDGES && (double)history->edges / 2 >= SLOWEST_PWM_HERTZ * seconds
               ? PIN_PULSING
               : PIN_BLINKING;
}

/* The pins that are most like PWM. */
typedef struct {
    Activity activity;
    size_t count, first;
    Label names; /* "3, 5 and 9" */
} Busiest;

static Busiest find_busiest(const ChipHistory *history)
{
    Busiest busiest = {PIN_IDLE, .count = 0};
    for (size_t pin = 0; pin < UNO_PIN_COUNT; pin++) {
        if (activity_of(history, pin) > busiest.activity)
            busiest = (Busiest){activity_of(history, pin), .first = pin};
        busiest.count += activity_of(history, pin) == busiest.activity;
    }
    for (size_t pin = 0, listed = 0; pin < UNO_PIN_COUNT; pin++)
        if (activity_of(history, pin) == busiest.activity)
            busiest.names = label_format("%s%s%s", busiest.names.text,
                                         list_separator(listed++, busiest.count, " and "),
                                         uno_pin_name(pin).text);
    return busiest;
}

static bool has_seen_enough(const Firmware *firmware)
{
    if (firmware->pins[0].number != FIRMWARE_NO_PIN)
        return firmware->trace.edges.count >=
               (firmware->reached < USUAL_LOOK ? AMPLE_EDGES : FEW_EDGES);
    for (size_t pin = 0; pin < UNO_PIN_COUNT && firmware->reached >= USUAL_LOOK; pin++)
        if (activity_of(&firmware->history, pin) >= PIN_PULSING)
            return true;
    return false;
}

static bool look(Firmware *firmware, double limit, const Progress *progress, Error *error)
{
    do {
        if (!progress_report(progress, "running the firmware", NAN, error))
            return false;
        firmware_advance(firmware);
    } while (firmware->known < limit && !has_seen_enough(firmware));
    firmware->survey =
        firmware->reached > firmware->surveyed ? firmware->history : firmware->survey;
    firmware->surveyed = greater(firmware->surveyed, firmware->reached);
    return true;
}

bool pin_detect_reads_serial(const Firmware *firmware)
{
    return (firmware->survey.listens || firmware->history.listens) &&
           !firmware->image->ignores_serial;
}

static bool is_unwired(const Firmware *firmware, size_t pin)
{
    return firmware->inputs.pins[pin].kind == WIRED_TO_NOTHING &&
           firmware->inputs.pins[pin].by_hand.times.count == 0 &&
           firmware_node_at(firmware, &firmware->network->circuit, pin) == NODE_LIMIT;
}

/* Appends what the sketch may be waiting for. Returns false if there is nothing. */
static bool explain_waiting(const Firmware *firmware, Error *hint)
{
    const size_t length = strlen(hint->message);
    if (pin_detect_reads_serial(firmware) && firmware->inputs.typed.bytes.count == 0)
        error_append(hint, "; it may wait for serial input, which source.serial sends");
    for (size_t pin = 0; pin < UNO_INPUT_COUNT; pin++) {
        const PinHistory *history = &firmware->survey.pins[pin];
        const Label name = uno_pin_name(pin);
        if (history->was_converted && is_unwired(firmware, pin))
            error_append(hint,
                         "; it reads %s, which is at 0 V until source.analog.%s gives a voltage",
                         name.text, name.text);
        else if (history->was_read && is_unwired(firmware, pin))
            error_append(hint,
                         "; it may wait on a button at pin %s, which source.buttons.%s presses",
                         name.text, name.text);
    }
    return strlen(hint->message) > length;
}

static bool fail_without_movement(const Firmware *firmware, Error *error)
{
    if (firmware->crashed) {
        *error = firmware->crash;
        return false;
    }
    error_set(error, "no pin moves in the first %s",
              quantity_label(firmware->reached, UNIT_SECOND, 2).text);
    for (size_t pin = 0; pin < UNO_PIN_COUNT; pin++) {
        const PinHistory *history = &firmware->survey.pins[pin];
        if (history->is_driven_in_vain && !history->was_output && !history->was_read) {
            error_append(error,
                         "; pin %s is written but is not an output, so add pinMode(%s, OUTPUT)",
                         uno_pin_name(pin).text, uno_pin_name(pin).text);
            return false;
        }
    }
    if (!explain_waiting(firmware, error))
        error_append(error, "; %s",
                     firmware->warnings.count > 0 ? firmware->warnings.items[0]
                                                  : "give --pin to run it all the same");
    return false;
}

static bool choose_pin(Firmware *firmware, bool must_choose, Error *error)
{
    const Busiest busiest = find_busiest(&firmware->survey);
    firmware->pins[0].number = busiest.activity > PIN_IDLE ? busiest.first : USUAL_PIN;
    if (must_choose && !firmware->crashed)
        return true;
    if (busiest.activity < PIN_SWITCHED)
        return fail_without_movement(firmware, error);
    return must_choose || busiest.count == 1 ||
           FAIL(error, "pins %s all move; choose one with --pin", busiest.names.text);
}

bool pin_detect(Firmware *firmware, double limit, bool must_choose, const Progress *progress,
                Error *error)
{
    const bool is_given = firmware->pins[0].number != FIRMWARE_NO_PIN;
    if (is_given && !look(firmware, lesser(limit, LONG_LOOK), progress, error))
        return false;
    /* A short run of a sketch that waits for an input is explained without a longer look. */
    if (firmware->trace.edges.count > 0 ||
        (is_given && limit < LONG_LOOK && explain_waiting(firmware, &(Error){""})))
        return true;
    if (!look(firmware, LONGEST_SURVEY, progress, error) ||
        (!is_given && !choose_pin(firmware, must_choose, error)))
        return false;
    const double start = uno_seconds(firmware->survey.pins[firmware->pins[0].number].first_edge);
    firmware_restart(firmware, firmware->network, firmware->start_volts);
    return look(firmware, lesser(limit, greater(LONG_LOOK, start + USUAL_LOOK)), progress, error);
}

static void warn_of_still_pin(const Firmware *firmware, Warnings *warnings)
{
    const size_t pin = firmware->pins[0].number;
    const PinHistory history = firmware->history.pins[pin];
    const PinHistory later_on = firmware->survey.pins[pin];
    const Label name = uno_pin_name(pin);
    Error hint;
    error_set(&hint, "pin %s %s", name.text,
              history.edges ? "goes high and stays there" : "never moves");
    if (history.edges == 0 && later_on.edges > 0)
        error_append(&hint, " in this run; it starts after %s, so give a longer duration",
                     quantity_label(uno_seconds(later_on.first_edge), UNIT_SECOND, 3).text);
    else if (pin == 1 && firmware->serial.bytes.count > 0)
        error_append(&hint, "; Serial's bits are not put on it");
    else if (history.was_read ||
             (history.was_pulled_up && !history.was_output && !history.is_driven_in_vain))
        error_append(&hint, "; the sketch uses it as an input");
    else if ((history.is_driven_in_vain || !explain_waiting(firmware, &hint)) &&
             !history.was_output)
        error_append(&hint, "; it is not an output, which takes pinMode(%s, OUTPUT)", name.text);
    else if (!has_timer(pin))
        error_append(&hint, "; it is not a PWM pin, so analogWrite can only set it low or high: "
                            "use 3, 5, 6, 9, 10 or 11");

    const Busiest busiest = find_busiest(&firmware->history);
    if (busiest.activity >= PIN_SWITCHED && (busiest.count > 1 || busiest.first != pin))
        error_append(&hint, "; pin%s %s did move", plural(busiest.count), busiest.names.text);
    warnings_add(warnings, "%s", hint.message);
}

void pin_detect_warn(const Firmware *firmware, Warnings *warnings)
{
    const PinHistory history = firmware->history.pins[firmware->pins[0].number];
    if (history.edges <= 1 && !(firmware->has_circuit && history.was_output))
        warn_of_still_pin(firmware, warnings);
    for (size_t pin = UNO_FIRST_ANALOG; pin < UNO_AREF; pin++) {
        const Label name = uno_pin_name(pin);
        if (firmware->history.pins[pin].was_converted && is_unwired(firmware, pin))
            warnings_add(warnings,
                         "the sketch reads %s, which is not wired; set source.analog.%s to a "
                         "voltage, or to out%s",
                         name.text, name.text,
                         pin >= UNO_PIN_COUNT && !firmware->inputs.is_nano
                             ? ", and source.board to nano"
                             : "");
    }
}
