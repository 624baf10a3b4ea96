/* Facts about the Arduino Uno and its ATmega328P. Registers are named by their data addresses. */
#pragma once

#include "base/text.h"

#define UNO_CLOCK 16e6 /* Hz */

enum {
    UNO_FLASH_SIZE = 32768,
    UNO_EEPROM_SIZE = 1024,
    UNO_RAM_END = 0x8ff,
    UNO_VECTOR_COUNT = 26,

    UNO_PIN_COUNT = 20,
    UNO_FIRST_ANALOG = 14, /* A0 */
    UNO_ANALOG_COUNT = 6,
    UNO_PORT_COUNT = 3,
};

/* A port has three registers in a row: PIN, DDR and PORT. Its bits are consecutive Arduino pins. */
typedef struct {
    uint8_t pin_register;
    size_t first_pin, pin_count;
} Port;

extern const Port uno_ports[UNO_PORT_COUNT];

/* Takes "9", "D9" or "A0". */
bool uno_pin_parse(Slice text, size_t *pin);

/* "9", "A0". */
Label uno_pin_name(size_t pin);

static inline double uno_seconds(uint64_t cycles)
{
    return (double)cycles / UNO_CLOCK;
}
