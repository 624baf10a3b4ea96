/* What a firmware source has wired to its board: "board", "analog", "digital", "buttons" and
 * "serial". */
#include "scenario/sections.h"

#define TIMES_FROM_ZERO ((Range){0, TIME_RANGE.max})

typedef bool InputReader(const Field *field, double supply, PinInput *input);

static bool read_input_script(const Field *field, LevelScale scale, PinInput *input)
{
    static const char *const keys[] = {"script", "loop", NULL};
    const Field script = field_member(field, "script");
    if (!field_object(field, keys) || !field_flag(MEMBER(field, "loop"), &input->loop) ||
        !field_required(&script, scale.kind == LEVELS_OF_LOGIC
                                     ? "[{\"hold\": \"high\", \"for\": \"1ms\"}]"
                                     : "[{\"ramp\": [\"0V\", \"5V\"], \"for\": \"1s\"}]") ||
        !read_script(&script, &scale, &input->script))
        return false;
    script_lay_out(&input->script, 0);
    return true;
}

static bool read_voltage(const Field *field, LevelScale scale, PinInput *input)
{
    input->kind = WIRED_TO_VOLTS;
    return cJSON_IsObject(field->value) ? read_input_script(field, scale, input)
                                        : read_scaled_level(field, &scale, &input->volts);
}

static bool read_analog(const Field *field, double supply, PinInput *input)
{
    if (!cJSON_IsString(field->value) || !is_letter(field->value->valuestring[0]))
        return read_voltage(field, (LevelScale){LEVELS_OF_VOLTS, {0, supply}}, input);
    input->kind = WIRED_TO_NODE;
    snprintf(input->node, sizeof input->node, "%s", field->value->valuestring);
    return true;
}

static bool read_digital(const Field *field, double supply, PinInput *input)
{
    return read_voltage(field, (LevelScale){LEVELS_OF_LOGIC, {0, supply}}, input);
}

static bool read_button(const Field *field, double supply, PinInput *input)
{
    static const char *const keys[] = {"presses", "to", NULL};
    static const char *const press_keys[] = {"at", "for", NULL};
    const Field presses = field_member(field, "presses");
    if (!field_object(field, keys) ||
        !read_scaled_level(MEMBER(field, "to"), &(LevelScale){LEVELS_OF_LOGIC, {0, supply}},
                           &input->pressed))
        return false;
    input->kind = WIRED_TO_BUTTON;
    input->volts = supply - input->pressed;
    if (!presses.value || (cJSON_IsArray(presses.value) && !presses.value->child))
        return true;
    if (!field_list(&presses, "[{\"at\": \"200ms\", \"for\": \"100ms\"}]"))
        return false;

    double released = 0;
    for (Field press = field_first(&presses); press.value; press = field_next(&press)) {
        double at = 0;
        double length = 0;
        if (!field_object(&press, press_keys) ||
            !field_required(MEMBER(&press, "at"), "\"200ms\"") ||
            !field_required(MEMBER(&press, "for"), "\"100ms\"") ||
            !field_quantity(MEMBER(&press, "at"), UNIT_SECOND, TIMES_FROM_ZERO, &at) ||
            !field_quantity(MEMBER(&press, "for"), UNIT_SECOND, TIME_RANGE, &length))
            return false;
        if (at < released - 0.5 / UNO_CLOCK)
            return FIELD_FAIL(
                &press,
                "this begins before the last press is over, at %s; list them in order, and apart",
                quantity_brief(released, UNIT_SECOND).text);
        input_changes_add(&input->presses, at, input->pressed);
        input_changes_add(&input->presses, released = at + length, input->volts);
    }
    return true;
}

static bool find_pin(const Field *item, bool is_analog, const BoardInputs *inputs, size_t *pin)
{
    if (!uno_pin_parse(slice_of(item->key), pin) ||
        (is_analog ? *pin < UNO_FIRST_ANALOG : *pin >= UNO_PIN_COUNT))
        return FIELD_FAIL(item, "this is no %s",
                          is_analog ? "analog input; use A0 to A5, or AREF"
                                    : "digital pin; use 0 to 13, or A0 to A5");
    if (*pin >= UNO_PIN_COUNT && *pin != UNO_AREF && !inputs->is_nano)
        return FIELD_FAIL(item, "an Uno has no %s; add \"board\": \"nano\"",
                          uno_pin_name(*pin).text);
    return inputs->pins[*pin].kind == WIRED_TO_NOTHING ||
           FIELD_FAIL(item, "pin %s is wired twice; keep one of them", uno_pin_name(*pin).text);
}

static bool read_pins(const Field *field, InputReader *read, double supply, BoardInputs *inputs)
{
    if (!field->value)
        return true;
    if (!cJSON_IsObject(field->value))
        return FIELD_FAIL(field,
                          "this must be an object whose keys are pins, such as \"A0\" or \"2\"");
    for (Field item = field_first(field); item.value; item = field_next(&item)) {
        size_t pin;
        item.key = item.value->string;
        if (!cJSON_IsNull(item.value) && (!find_pin(&item, read == read_analog, inputs, &pin) ||
                                          !read(&item, supply, &inputs->pins[pin])))
            return false;
    }
    return true;
}

static bool read_serial(const Field *list, Serial *typed)
{
    static const char *const keys[] = {"at", "send", NULL};
    if (!list->value)
        return true;
    if (!field_list(list, "[{\"at\": \"100ms\", \"send\": \"128\\n\"}]"))
        return false;
    double at = 0;
    for (Field item = field_first(list); item.value; item = field_next(&item)) {
        const Field send = field_member(&item, "send");
        const double last = at;
        if (!field_object(&item, keys) || !field_required(&send, "\"128\\n\"") ||
            !field_quantity(MEMBER(&item, "at"), UNIT_SECOND, TIMES_FROM_ZERO, &at))
            return false;
        if (at < last)
            return FIELD_FAIL(&item, "this is sooner than the one before it; list them in order");
        if (!cJSON_IsString(send.value))
            return FIELD_FAIL(&send, "this must be text in quotes, such as \"128\\n\"");
        if (typed->bytes.count + strlen(send.value->valuestring) > SERIAL_KEPT)
            return FIELD_FAIL(list, "it sends over %d KiB, which is the limit", SERIAL_KEPT >> 10);
        for (const char *byte = send.value->valuestring; *byte; byte++)
            serial_add(typed, at, *byte);
    }
    return true;
}

bool read_board_inputs(const Field *source, double supply, BoardInputs *inputs)
{
    static const char *const boards[] = {"uno", "nano", NULL};
    size_t board = 0;
    if (!field_choice(MEMBER(source, "board"), boards, &board))
        return false;
    inputs->is_nano = board > 0;
    return read_pins(MEMBER(source, "analog"), read_analog, supply, inputs) &&
           read_pins(MEMBER(source, "digital"), read_digital, supply, inputs) &&
           read_pins(MEMBER(source, "buttons"), read_button, supply, inputs) &&
           read_serial(MEMBER(source, "serial"), &inputs->planned);
}

bool check_board_inputs(const Field *source, const Scenario *scenario)
{
    const Firmware *firmware = scenario->firmware;
    for (size_t pin = 0; pin < UNO_INPUT_COUNT; pin++) {
        const PinInput *input = &firmware->inputs.pins[pin];
        const bool has_node = firmware_node_at(firmware, &scenario->circuit, pin) != NODE_LIMIT;
        const Label name = uno_pin_name(pin);
        if (input->kind == WIRED_TO_NODE && !has_node)
            return FIELD_FAIL(
                MEMBER(MEMBER(source, "analog"), name.text),
                "the circuit has no node \"%s\"; give \"out\", another node, or a voltage",
                input->node);
        if (input->kind != WIRED_TO_NODE && input->kind != WIRED_TO_NOTHING && has_node)
            return FIELD_FAIL(
                source, "pin %s is wired here and is a node of the circuit too; keep one of them",
                name.text);
        if (has_node && pin >= UNO_PIN_COUNT && pin != UNO_AREF && !firmware->inputs.is_nano)
            return FIELD_FAIL(source, "an Uno has no %s; add \"board\": \"nano\"", name.text);
    }
    return true;
}
