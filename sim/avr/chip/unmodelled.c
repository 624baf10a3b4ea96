/* Every other register. Each keeps what is written, and some of that gets a warning. */
#include "avr/chip/peripheral.h"

enum { ACSR = 0x50, SPMCSR = 0x57, CLKPR = 0x61, ACO = 0x20, ACI = 0x10, SPMEN = 0x01 };

#define NO_COMPARATOR "the analog comparator is not modelled, so its output stays low"

static const struct {
    uint8_t address, bits;
    const char *warning;
} warned[] = {
    {ACSR, 0x4c, NO_COMPARATOR},
    {CLKPR, 0x0f, "the clock's prescaler is not modelled, so all runs at 16 MHz"},
    {SPMCSR, SPMEN, "writing the flash and reading the fuses or the signature are not modelled"},
};

static uint8_t read(Chip *chip, uint8_t address)
{
    if (address == ACSR && (chip->state.bits_used == ACO || chip->state.bits_used == ACI))
        warnings_add(chip->wiring.warnings, NO_COMPARATOR);
    return chip->state.registers[address];
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    for (size_t i = 0; i < COUNT_OF(warned); i++)
        if (warned[i].address == address && value & warned[i].bits)
            warnings_add(chip->wiring.warnings, "%s", warned[i].warning);
    if (address == MCUSR) /* its flags can only be cleared */
        value &= chip->state.registers[MCUSR];
    chip->state.registers[address] = address == SPMCSR ? 0 : value;
    return true;
}

const Peripheral unmodelled_peripheral = {.read = read, .write = write};
