/* The EEPROM. */
#include "avr/chip/peripheral.h"

enum { EECR = 0x3f, EEDR = 0x40, EEARL = 0x41, EEARH = 0x42 };
enum { EERE = 0x01, EEPE = 0x02, EEMPE = 0x04, EERIE = 0x08, ERASE_ONLY = 0x10, WRITE_ONLY = 0x20 };
enum {
    READY_VECTOR = 22,
    OPEN_CYCLES = 4,
    WHOLE_CYCLES = 52800,
    HALF_CYCLES = 28800
}; /* 3.3 and 1.8 ms */

/* Erasing sets every bit, and writing can only clear them. */
static void program(Chip *chip, uint8_t *cell)
{
    const unsigned mode = chip->state.registers[EECR] & (ERASE_ONLY | WRITE_ONLY);
    if (mode != WRITE_ONLY)
        *cell = 0xff;
    if (mode != ERASE_ONLY)
        *cell &= chip->state.registers[EEDR];
    put_bits(chip, EECR, EEPE, true);
    chip->state.due[PERIPHERAL_EEPROM] = chip->cycle + (mode ? HALF_CYCLES : WHOLE_CYCLES);
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    uint8_t *registers = chip->state.registers;
    uint8_t *cell = &chip->eeprom[(registers[EEARH] << 8 | registers[EEARL]) % UNO_EEPROM_SIZE];
    write_bits(chip, address, value, address == EECR ? EERIE | ERASE_ONLY | WRITE_ONLY : 0xff, 0);
    if (address != EECR || has_bits(chip, EECR, EEPE))
        return true;
    if (value & EEPE && chip->cycle < chip->state.eeprom_open)
        program(chip, cell);
    else if (value & EEMPE)
        chip->state.eeprom_open = chip->cycle + OPEN_CYCLES + 1;
    else if (value & EERE)
        registers[EEDR] = *cell;
    return true;
}

static void happen(Chip *chip)
{
    put_bits(chip, EECR, EEPE, false);
}

static uint32_t requests(const Chip *chip)
{
    return (chip->state.registers[EECR] & (EERIE | EEPE)) == EERIE ? VECTOR(READY_VECTOR) : 0;
}

const Peripheral eeprom_peripheral = {
    {EECR, EEDR, EEARL, EEARH}, .vectors = VECTOR(READY_VECTOR), .write = write, .happen = happen,
    .requests = requests,
};
