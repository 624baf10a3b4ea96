/* The UART behind Serial. Whole bytes take their time, but their bits are not put on the pins. */
#include "avr/chip/peripheral.h"

enum { UCSR0A = 0xc0, UCSR0B = 0xc1, UCSR0C = 0xc2, UBRR0L = 0xc4, UBRR0H = 0xc5, UDR0 = 0xc6 };
enum { RXC = 0x80, TXC = 0x40, UDRE = 0x20, DOR = 0x08, U2X = 0x02, MPCM = 0x01 };
enum { RXEN = 0x10, TXEN = 0x08, UMSEL = 0xc0, EIGHT_BITS = 0x06, PRUSART0 = 0x02 };
enum { RX_VECTOR = 18, UDRE_VECTOR = 19, TX_VECTOR = 20 };

static uint64_t frame_cycles(const Chip *chip)
{
    const uint8_t *registers = chip->state.registers;
    const unsigned format = registers[UCSR0C];
    const uint64_t data_bits = 5 + (format >> 1 & 3);
    const uint64_t parity_bits = format >> 5 & 1;
    const uint64_t stop_bits = 1 + (format >> 3 & 1);
    const uint64_t divisor = 1U + ((registers[UBRR0H] & 0x0fU) << 8 | registers[UBRR0L]);
    return (1 + data_bits + parity_bits + stop_bits) * divisor *
           (has_bits(chip, UCSR0A, U2X) ? 8 : 16);
}

static void finish_sending(Chip *chip)
{
    const bool has_more = !has_bits(chip, UCSR0A, UDRE);
    chip->state.uart.sent = has_more ? chip->cycle + frame_cycles(chip) : NEVER;
    put_bits(chip, UCSR0A, has_more ? UDRE : TXC, true);
}

/* With the inbox full, a byte takes the place of the one in the shift register. */
static void finish_receiving(Chip *chip)
{
    Uart *uart = &chip->state.uart;
    char byte;
    chip->wiring.typed(chip->wiring.context, chip->bytes_received++, &byte);
    uart->received = NEVER;
    if (uart->inbox_count == COUNT_OF(uart->inbox)) {
        uart->inbox_count--;
        put_bits(chip, UCSR0A, DOR, true);
    }
    uart->inbox[uart->inbox_count++] = (uint8_t)byte;
    put_bits(chip, UCSR0A, RXC, true);
}

/* Text waits until the receiver is on, since only then is there a baud rate to send it at. */
static void happen(Chip *chip)
{
    Uart *uart = &chip->state.uart;
    if (uart->sent <= chip->cycle)
        finish_sending(chip);
    if (uart->received <= chip->cycle)
        finish_receiving(chip);
    uint64_t next = NEVER;
    if (uart->received == NEVER && has_bits(chip, UCSR0B, RXEN))
        next = chip->wiring.typed(chip->wiring.context, chip->bytes_received, &(char){0});
    if (next <= chip->cycle) {
        uart->received = chip->cycle + frame_cycles(chip);
        next = NEVER;
    }
    chip->state.due[PERIPHERAL_UART] = sooner(next, sooner(uart->sent, uart->received));
}

static uint8_t read(Chip *chip, uint8_t address)
{
    Uart *uart = &chip->state.uart;
    if (address == UDR0 && uart->inbox_count > 0) {
        chip->effects++;
        chip->state.registers[UDR0] = uart->inbox[0];
        memmove(uart->inbox, uart->inbox + 1, --uart->inbox_count);
        put_bits(chip, UCSR0A, RXC | DOR, false);
        put_bits(chip, UCSR0A, RXC, uart->inbox_count > 0);
    }
    return chip->state.registers[address];
}

static void send(Chip *chip, uint8_t byte)
{
    if (!has_bits(chip, UCSR0B, TXEN)) {
        warnings_add(chip->wiring.warnings,
                     "the sketch prints before Serial.begin, so that is lost");
        return;
    }
    if (!has_bits(chip, UCSR0A, UDRE))
        return;
    chip->wiring.print(chip->wiring.context, chip->cycle, (char)byte);
    if (chip->state.uart.sent == NEVER)
        chip->state.uart.sent = chip->cycle + frame_cycles(chip);
    else
        put_bits(chip, UCSR0A, UDRE, false);
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    if (address == UDR0)
        send(chip, value);
    else if (address == UCSR0A)
        write_bits(chip, address, value, U2X | MPCM, TXC);
    else
        chip->state.registers[address] = value;

    if (!has_bits(chip, UCSR0B, RXEN)) {
        chip->state.uart.inbox_count = 0;
        chip->state.uart.received = NEVER;
        put_bits(chip, UCSR0A, RXC, false);
    }
    if (chip->state.registers[UCSR0C] & UMSEL)
        warnings_add(chip->wiring.warnings,
                     "the UART's synchronous and SPI modes are not modelled");
    chip->history.listens |= has_bits(chip, UCSR0B, RXEN);
    happen(chip);
    return true;
}

static void reset(Chip *chip)
{
    chip->state.uart = (Uart){.sent = NEVER, .received = NEVER};
    chip->state.registers[UCSR0A] = UDRE;
    chip->state.registers[UCSR0C] = EIGHT_BITS;
}

/* Each flag's enable has the same place in the next register. */
static uint32_t requests(const Chip *chip)
{
    const unsigned wanted = chip->state.registers[UCSR0A] & chip->state.registers[UCSR0B];
    return (wanted & RXC ? VECTOR(RX_VECTOR) : 0) | (wanted & UDRE ? VECTOR(UDRE_VECTOR) : 0) |
           (wanted & TXC ? VECTOR(TX_VECTOR) : 0);
}

static void acknowledge(Chip *chip, size_t vector)
{
    if (vector == TX_VECTOR)
        put_bits(chip, UCSR0A, TXC, false);
}

const Peripheral uart_peripheral = {
    {UCSR0A, UCSR0B, UCSR0C, UBRR0L, UBRR0H, UDR0},
    PRUSART0,
    VECTOR(RX_VECTOR) | VECTOR(UDRE_VECTOR) | VECTOR(TX_VECTOR),
    .reset = reset,
    .read = read,
    .write = write,
    .happen = happen,
    .requests = requests,
    .acknowledge = acknowledge,
};
