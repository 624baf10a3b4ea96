/* The watchdog, whose oscillator is taken to be at exactly its nominal 128 kHz. */
#include "avr/chip/peripheral.h"

enum {
    WDTCSR = 0x60,
    WDIF = 0x80,
    WDIE = 0x40,
    WDP3 = 0x20,
    WDCE = 0x10,
    WDE = 0x08,
    WDP = 0x27,
    WDRF = 0x08
};
enum { WDT_VECTOR = 6, SHORTEST_TIMEOUT = 2048 * 125, OPEN_CYCLES = 4 };

/* It goes on counting when its timeout is changed, so a shorter one may be over at once. */
static void schedule(Chip *chip)
{
    const unsigned control = chip->state.registers[WDTCSR];
    const unsigned doublings = (control & 7) + (control & WDP3 ? 8 : 0);
    const uint64_t end = chip->state.watchdog_start + ((uint64_t)SHORTEST_TIMEOUT << doublings);
    chip->state.due[PERIPHERAL_WATCHDOG] = control & (WDE | WDIE) ? later(end, chip->cycle) : NEVER;
}

void watchdog_restart(Chip *chip)
{
    chip->effects++;
    chip->state.watchdog_start = chip->cycle;
    schedule(chip);
}

/* With both on, the interrupt comes first, and the reset one timeout later. */
static void happen(Chip *chip)
{
    if (has_bits(chip, WDTCSR, WDE) &&
        (!has_bits(chip, WDTCSR, WDIE) || has_bits(chip, WDTCSR, WDIF)))
        chip->state.wants_reset = true;
    put_bits(chip, WDTCSR, WDIF, true);
    watchdog_restart(chip);
}

/* The timeout can be changed, and WDE cleared, only just after WDCE and WDE were both written. */
static bool write(Chip *chip, UNUSED uint8_t address, uint8_t value)
{
    const bool is_open = chip->cycle < chip->state.watchdog_open && !(value & WDCE);
    if (!(chip->state.registers[WDTCSR] & (WDE | WDIE)))
        chip->state.watchdog_start = chip->cycle;
    write_bits(chip, WDTCSR, value, is_open ? WDIE | WDE | WDP : WDIE, WDIF);
    if (value & WDE || has_bits(chip, MCUSR, WDRF))
        put_bits(chip, WDTCSR, WDE, true);
    chip->state.watchdog_open = value & WDCE && value & WDE ? chip->cycle + OPEN_CYCLES + 1 : 0;
    schedule(chip);
    return true;
}

static void reset(Chip *chip)
{
    put_bits(chip, WDTCSR, WDE, has_bits(chip, MCUSR, WDRF));
    watchdog_restart(chip);
}

static uint32_t requests(const Chip *chip)
{
    return has_bits(chip, WDTCSR, WDIF | WDIE) ? VECTOR(WDT_VECTOR) : 0;
}

static void acknowledge(Chip *chip, UNUSED size_t vector)
{
    put_bits(chip, WDTCSR, has_bits(chip, WDTCSR, WDE) ? WDIF | WDIE : WDIF, false);
}

const Peripheral watchdog_peripheral = {
    {WDTCSR},
    .vectors = VECTOR(WDT_VECTOR),
    .reset = reset,
    .write = write,
    .happen = happen,
    .requests = requests,
    .acknowledge = acknowledge,
};
