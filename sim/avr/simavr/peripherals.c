/* simavr's serial port and analog converter, wired up. */
#include <math.h>

#include "avr/simavr/chip.h"

#include <avr_adc.h>
#include <avr_uart.h>

enum {
    ADCSRA = 0x7a,
    ADMUX = 0x7c,
    UCSR0A = 0xc0,
    UCSR0B = 0xc1,
    UCSR0C = 0xc2,
    UBRR0L = 0xc4,
    UBRR0H = 0xc5,
    UDR0 = 0xc6,
};

#define INTERNAL_REFERENCE 1.1 /* volts */

static avr_uart_t *find_uart(const avr_t *avr)
{
    avr_io_t *module = avr->io_port;
    while (strcmp(module->kind, "uart") != 0)
        module = module->next;
    return (avr_uart_t *)module;
}

/* simavr counts a parity bit whether or not there is one, which would slow every Serial.print. */
static void write_serial(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    const uint8_t *data = avr->data;
    const unsigned format = data[UCSR0C];
    if (!(data[UCSR0B] & 0x08)) {
        warnings_add(board->io.warnings, "the sketch prints before Serial.begin, so that is lost");
        return;
    }
    const uint64_t bits = 1 + (5 + (format >> 1 & 3)) + (format >> 5 & 1) + (1 + (format >> 3 & 1));
    const uint64_t divisor = 1U + ((data[UBRR0H] & 0x0fU) << 8 | data[UBRR0L]);
    find_uart(avr)->cycles_per_byte = bits * divisor * (data[UCSR0A] & 0x02 ? 8 : 16);
    board_pass_write(board, address, value);
    board->io.serial(board->io.context, avr->cycle, (char)value);
}

/* simavr marks the transmitter as full whenever it is switched off, as Arduino's core does first.
 */
static void write_serial_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board_pass_write(context, address, value);
    if (find_uart(avr)->tx_cnt == 0)
        avr_raise_interrupt(avr, &find_uart(avr)->udrc);
}

/* The datasheet has ADC = 1024 V/Vref, where simavr has 1023 and whole millivolts. So it is handed
 * the millivolts from which it will arrive at the right number. */
static avr_cycle_count_t hold_sample(avr_t *avr, avr_cycle_count_t when, void *context)
{
    Board *board = context;
    const BoardIo *io = &board->io;
    const uint32_t channel = avr->data[ADMUX] & 0x0f;
    const bool internal = avr->data[ADMUX] >> 6 == 3;
    if (channel >= UNO_ANALOG_COUNT)
        return 0;
    timers_reach(board, when);
    const double volts = io->volts(io->context, UNO_FIRST_ANALOG + channel, when);
    if (isnan(volts))
        warnings_add(io->warnings,
                     "the sketch reads A%u, which is not wired, so it gets 0; add --set "
                     "source.analog.A%u=out, or a voltage",
                     channel, channel);
    const double reference = internal ? INTERNAL_REFERENCE : io->supply;
    const double code = clamp(floor(1024 * greater(0, volts) / reference), 0, 1023);
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, (int)(ADC_IRQ_ADC0 + channel)),
                  (uint32_t)ceil(code * (internal ? ADC_VREF_V110 : avr->avcc) / 1023));
    return 0;
}

/* The input is sampled one and a half of the converter's clocks into a conversion. */
static void start_conversion(UNUSED avr_irq_t *irq, UNUSED uint32_t value, void *context)
{
    Board *board = context;
    const uint8_t *data = board->avr->data;
    const unsigned prescale_bits = data[ADCSRA] & 7;
    avr_cycle_timer_register(board->avr, 3U << (prescale_bits - (prescale_bits > 0)), hold_sample,
                             board);
}

void peripherals_attach(Board *board)
{
    avr_t *avr = board->avr;
    uint32_t flags = 0; /* neither print, nor sleep when the sketch polls */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    board_intercept(board, UDR0, NULL, write_serial);
    board_intercept(board, UCSR0B, NULL, write_serial_control);

    avr->vcc = avr->avcc = avr->aref = (uint32_t)lround(1000 * clamp(board->io.supply, 1.1, 60));
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER),
                            start_conversion, board);
}
