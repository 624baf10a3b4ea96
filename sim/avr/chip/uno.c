#include "avr/chip/uno.h"

const Port uno_ports[UNO_PORT_COUNT] = {
    {0x23, 8, 6},  /* B; its other two bits hold the crystal */
    {0x26, 14, 6}, /* C */
    {0x29, 0, 8},  /* D */
};

Label uno_pin_name(size_t pin)
{
    if (pin == UNO_AREF)
        return (Label){"AREF"};
    return pin < UNO_FIRST_ANALOG ? label_format("%zu", pin)
                                  : label_format("A%zu", pin - UNO_FIRST_ANALOG);
}

bool uno_pin_parse(Slice text, size_t *pin)
{
    text = slice_trim(text);
    for (*pin = 0; *pin < UNO_INPUT_COUNT; ++*pin) {
        const Label digital = label_format("D%zu", *pin);
        if (slice_is(text, uno_pin_name(*pin).text) ||
            (*pin < UNO_PIN_COUNT &&
             (slice_is(text, digital.text) || slice_is(text, digital.text + 1))))
            return true;
    }
    return false;
}
