/* Facts about the Arduino Uno and its ATmega328P. Registers are named by their data addresses. */
#pragma once

#include <float.h>
#include <math.h>

#include "base/text.h"

#define UNO_CLOCK 16e6 /* Hz */

#define NEVER UINT64_MAX /* as a cycle */

enum {
    UNO_FLASH_SIZE = 32768,
    UNO_EEPROM_SIZE = 1024,
    UNO_RAM_END = 0x8ff,
    UNO_VECTOR_COUNT = 26,

    UNO_PIN_COUNT = 20,
    UNO_FIRST_ANALOG = 14, /* A0 */
    UNO_ANALOG_COUNT = 8,  /* with a Nano's A6 and A7, which only the ADC can read */
    UNO_AREF = 22,
    UNO_INPUT_COUNT = 23,
    UNO_PORT_COUNT = 3,
};

/* A port has three registers in a row: PIN, DDR and PORT. Its bits are consecutive Arduino pins. */
typedef struct {
    uint8_t pin_register;
    size_t first_pin, pin_count;
} Port;

extern const Port uno_ports[UNO_PORT_COUNT];

/* From a register's bits to a bit for each Arduino pin. */
static inline uint32_t port_pins(const Port *port, unsigned bits)
{
    return (bits & ((1U << port->pin_count) - 1)) << port->first_pin;
}

/* Takes "9", "D9", "A0" to "A7", or "AREF". */
bool uno_pin_parse(Slice text, size_t *pin);

/* "9", "A0". */
Label uno_pin_name(size_t pin);

static inline double uno_seconds(uint64_t cycles)
{
    return (double)cycles / UNO_CLOCK;
}

/* The first cycle that is not before that time, rounding aside. */
static inline uint64_t uno_cycle(double seconds)
{
    const double cycles = ceil(seconds * UNO_CLOCK * (1 - 4 * DBL_EPSILON));
    return cycles < (double)INT64_MAX ? (uint64_t)cycles : NEVER;
}

static inline uint64_t sooner(uint64_t a, uint64_t b)
{
    return b < a ? b : a;
}

static inline uint64_t later(uint64_t a, uint64_t b)
{
    return b > a ? b : a;
}
