/* Where simavr departs from the datasheet: put right, or else warned of. */
#include <avr_extint.h>

#include "avr/simavr/chip.h"

enum {
    PCIFR = 0x3b,
    EIFR = 0x3c,
    EIMSK = 0x3d,
    EECR = 0x3f,
    SPCR = 0x4c,
    ACSR = 0x50,
    CLKPR = 0x61,
    PCICR = 0x68,
    EICRA = 0x69,
    ADCSRA = 0x7a,
    ADCSRB = 0x7b,
    TWCR = 0xbc,

    EEPROM_WRITE_CYCLES = 52800, /* 3.3 ms */
};

/* While INT0 or INT1 is low and set to its level, as from reset, simavr polls it at every cycle,
 * and goes on when it is set to an edge. So it may poll only while that level is really wanted. */
static void allow_level_triggers(avr_t *avr)
{
    for (uint8_t n = 0; n < 2; n++) {
        const bool wanted = (avr->data[EIMSK] >> n & 1) && (avr->data[EICRA] >> 2 * n & 3) == 0;
        const bool begins = wanted && avr_extint_is_strict_lvl_trig(avr, n) == 0;
        avr_irq_t *pin = avr_io_getirq(avr, AVR_IOCTL_EXTINT_GETIRQ(), n);
        avr_extint_set_strict_lvl_trig(avr, n, wanted);
        if (begins && pin->value == 0) /* it looks only when the pin is driven */
            avr_raise_irq(pin, 0);
    }
}

/* Writing a one clears a flag, and a flag that is set asks for its interrupt once that is enabled.
 */
static void write_interrupt_register(avr_t *avr, avr_io_addr_t address, uint8_t value,
                                     void *context)
{
    Board *board = context;
    static const uint8_t flag_bits[REGISTER_END] = {[ADCSRA] = 0x10, [EIFR] = 0xff, [PCIFR] = 0xff};
    const uint8_t flags = flag_bits[address];
    const uint8_t kept = avr->data[address] & flags & (uint8_t)~chip_bits_written(board, value);
    board_pass_write(board, address, (uint8_t)(value & ~flags) | kept);
    allow_level_triggers(avr);
    for (size_t number = 1; number < UNO_VECTOR_COUNT; number++) {
        avr_int_vector_t *vector = board->vectors[number];
        if (!vector || (vector->raised.reg != address && vector->enable.reg != address))
            continue;
        if (avr_regbit_get(avr, vector->raised))
            avr_raise_interrupt(avr, vector);
        else
            vector->pending = 0;
    }
    if (avr->data[ADCSRA] & 0x20 && avr->data[ADCSRB] & 7)
        warnings_add(board->io.warnings,
                     "the analog converter's auto trigger is modelled only for free running");
}

/* simavr's EEPROM is ready again at once. */
static void write_eeprom_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    if (avr->data[EECR] & 0x04 && value & 0x02)
        board->eeprom_ready = avr->cycle + EEPROM_WRITE_CYCLES;
    board_pass_write(board, address, value);
}

static uint8_t read_eeprom_control(avr_t *avr, avr_io_addr_t address, void *context)
{
    const Board *board = context;
    return (uint8_t)((avr->data[address] & ~0x02) | (avr->cycle < board->eeprom_ready ? 0x02 : 0));
}

static const struct {
    uint8_t address, bits;
    const char *warning;
} unmodelled[] = {
    {SPCR, 0x40, "SPI does not reach the pins, and no device answers it"},
    {TWCR, 0x04, "I\u00b2C does not reach the pins, and no device answers it"},
    {CLKPR, 0x0f, "the clock's prescaler is not modelled, so all runs at 16 MHz"},
    {ACSR, 0x4c, "the analog comparator is not modelled"},
};

static void write_unmodelled(UNUSED avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    board_pass_write(board, address, value);
    for (size_t i = 0; i < COUNT_OF(unmodelled); i++)
        if (unmodelled[i].address == address && value & unmodelled[i].bits)
            warnings_add(board->io.warnings, "%s", unmodelled[i].warning);
}

void quirks_attach(Board *board)
{
    static const uint8_t flagged[] = {PCIFR, PCICR, EIFR, EIMSK, EICRA, ADCSRA};
    for (size_t i = 0; i < COUNT_OF(flagged); i++)
        board_intercept(board, flagged[i], NULL, write_interrupt_register);
    for (size_t i = 0; i < COUNT_OF(unmodelled); i++)
        board_intercept(board, unmodelled[i].address, NULL, write_unmodelled);
    allow_level_triggers(board->avr);
    board_intercept(board, EECR, read_eeprom_control, write_eeprom_control);
}
