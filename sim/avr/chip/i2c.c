/* I²C (TWI), as a master with no device on the bus: nothing is acknowledged, and reads give ones.
 */
#include "avr/chip/peripheral.h"

enum { TWBR = 0xb8, TWSR = 0xb9, TWDR = 0xbb, TWCR = 0xbc };
enum {
    TWINT = 0x80,
    TWEA = 0x40,
    TWSTA = 0x20,
    TWSTO = 0x10,
    TWEN = 0x04,
    TWIE = 0x01,
    TWPS = 0x03
};
enum { TWI_VECTOR = 24, PRTWI = 0x80, BYTE_BITS = 9 };

typedef enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_REFUSED = 0x20,
    DATA_REFUSED = 0x30,
    READ_REFUSED = 0x48,
    DATA_READ = 0x50,
    LAST_DATA_READ = 0x58,
    BUS_FREE = 0xf8,
} BusStatus;

static BusStatus status_of(const Chip *chip)
{
    return (BusStatus)(chip->state.registers[TWSR] & ~TWPS);
}

static void set_status(Chip *chip, BusStatus status)
{
    write_bits(chip, TWSR, (uint8_t)status, 0xff & ~TWPS, 0);
}

static void finish_byte(Chip *chip)
{
    const BusStatus status = status_of(chip);
    if (status == STARTED || status == RESTARTED) {
        set_status(chip, has_bits(chip, TWDR, 1) ? READ_REFUSED : WRITE_REFUSED);
    } else if (status >= READ_REFUSED) {
        set_status(chip, has_bits(chip, TWCR, TWEA) ? DATA_READ : LAST_DATA_READ);
        chip->state.registers[TWDR] = 0xff;
    } else {
        set_status(chip, DATA_REFUSED);
    }
}

static void happen(Chip *chip)
{
    if (has_bits(chip, TWCR, TWSTO)) {
        put_bits(chip, TWCR, TWSTO, false);
        set_status(chip, BUS_FREE);
    }
    if (has_bits(chip, TWCR, TWSTA))
        set_status(chip, status_of(chip) == BUS_FREE ? STARTED : RESTARTED);
    else if (status_of(chip) != BUS_FREE)
        finish_byte(chip);
    put_bits(chip, TWCR, TWINT, status_of(chip) != BUS_FREE);
}

static void write_control(Chip *chip, uint8_t value)
{
    const uint8_t *registers = chip->state.registers;
    const uint64_t bit = 16 + ((uint64_t)2 * registers[TWBR] << 2 * (registers[TWSR] & TWPS));
    write_bits(chip, TWCR, value, 0xff & ~TWINT, TWINT);
    if (!(value & TWEN)) {
        set_status(chip, BUS_FREE);
        chip->state.due[PERIPHERAL_I2C] = NEVER;
        return;
    }
    warnings_add(chip->wiring.warnings,
                 "I\u00b2C does not reach the pins, and no device answers it");
    if (value & TWINT)
        chip->state.due[PERIPHERAL_I2C] =
            chip->cycle + (value & (TWSTA | TWSTO) ? 1 : BYTE_BITS) * bit;
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    if (address == TWCR)
        write_control(chip, value);
    else
        write_bits(chip, address, value, address == TWSR ? TWPS : 0xff, 0);
    return true;
}

static void reset(Chip *chip)
{
    set_status(chip, BUS_FREE);
}

static uint32_t requests(const Chip *chip)
{
    return has_bits(chip, TWCR, TWINT | TWIE) ? VECTOR(TWI_VECTOR) : 0;
}

const Peripheral i2c_peripheral = {
    {TWBR, TWSR, TWDR, TWCR}, PRTWI,          VECTOR(TWI_VECTOR),
    .reset = reset,           .write = write, .happen = happen,
    .requests = requests,
};
