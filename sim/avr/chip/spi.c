/* SPI, as a master with no device on the bus: each byte takes its time, and 0 comes back. */
#include "avr/chip/peripheral.h"

enum { SPCR = 0x4c, SPSR = 0x4d, SPDR = 0x4e };
enum { SPIE = 0x80, SPE = 0x40, MSTR = 0x10, SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 };
enum { SPI_VECTOR = 17, PRSPI = 0x04 };

static uint8_t read(Chip *chip, uint8_t address)
{
    if (address == SPDR) {
        chip->effects++;
        put_bits(chip, SPSR, SPIF | WCOL, false);
    }
    return chip->state.registers[address];
}

static void transfer(Chip *chip)
{
    static const uint64_t divisors[] = {4, 16, 64, 128};
    const uint64_t bit = divisors[chip->state.registers[SPCR] & 3] >> has_bits(chip, SPSR, SPI2X);
    const bool is_busy = chip->state.due[PERIPHERAL_SPI] != NEVER;
    put_bits(chip, SPSR, SPIF, false);
    put_bits(chip, SPSR, WCOL, is_busy);
    if (!is_busy && has_bits(chip, SPCR, SPE | MSTR))
        chip->state.due[PERIPHERAL_SPI] = chip->cycle + 8 * bit;
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    if (address == SPDR)
        transfer(chip);
    else
        write_bits(chip, address, value, address == SPSR ? SPI2X : 0xff, 0);
    if (address == SPCR && value & SPE)
        warnings_add(chip->wiring.warnings,
                     "SPI does not reach the pins, and no device answers it");
    return true;
}

static void happen(Chip *chip)
{
    put_bits(chip, SPSR, SPIF, true);
}

static uint32_t requests(const Chip *chip)
{
    return has_bits(chip, SPCR, SPIE) && has_bits(chip, SPSR, SPIF) ? VECTOR(SPI_VECTOR) : 0;
}

static void acknowledge(Chip *chip, UNUSED size_t vector)
{
    put_bits(chip, SPSR, SPIF, false);
}

const Peripheral spi_peripheral = {
    {SPCR, SPSR, SPDR},   PRSPI,
    VECTOR(SPI_VECTOR),   .read = read,
    .write = write,       .happen = happen,
    .requests = requests, .acknowledge = acknowledge,
};
