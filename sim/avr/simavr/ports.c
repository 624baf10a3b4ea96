/* The pins: each follows its port's bit, or a timer's output, while it is an output. */
#include <math.h>

#include "avr/simavr/chip.h"

enum { PIN, DDR, PORT }; /* a port's registers, from its first */

/* One of the registers of all three ports, as a bit for each Arduino pin. */
static uint32_t gather(const Board *board, int which)
{
    uint32_t bits = 0;
    for (const Port *port = uno_ports; port < uno_ports + UNO_PORT_COUNT; port++)
        bits |= (board->avr->data[port->pin_register + which] & ((1U << port->pin_count) - 1))
                << port->first_pin;
    return bits;
}

void ports_refresh(Board *board, uint64_t cycle)
{
    const uint32_t outputs = gather(board, DDR);
    uint32_t wanted = gather(board, PORT);
    for (const Timer *timer = board->timers; timer < board->timers + TIMER_COUNT; timer++) {
        for (size_t channel = 0; channel < TIMER_CHANNELS; channel++) {
            const uint32_t bit = 1U << timer->spec->pins[channel];
            if (timer_drives_pin(timer, channel))
                wanted = timer->output[channel] ? wanted | bit : wanted & ~bit;
        }
    }
    const uint32_t changed = board->levels ^ (wanted & outputs);
    board->ever_output |= outputs;
    board->ever_let_go |= board->ever_output & ~outputs;
    board->ever_wanted |= wanted;
    board->levels ^= changed;
    for (size_t pin = 0; changed >> pin; pin++) {
        if (changed >> pin & 1) {
            board->edges[pin]++;
            board->wiring.edge(board->wiring.context, pin, cycle, board->levels >> pin & 1);
        }
    }
}

PinHistory board_pin_history(const Board *board, size_t pin)
{
    return (PinHistory){board->edges[pin], board->ever_output >> pin & 1,
                        board->ever_let_go >> pin & 1, board->ever_wanted >> pin & 1};
}

static const Port *port_at(avr_io_addr_t address)
{
    const Port *port = uno_ports;
    while (address < port->pin_register || address > port->pin_register + PORT)
        port++;
    return port;
}

/* Writing ones to PIN toggles those bits of PORT. */
static void write_port(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)avr;
    Board *board = context;
    const uint64_t cycle = processor_write_cycle(board);
    const bool toggles = address == port_at(address)->pin_register;
    timers_reach(board, cycle);
    board_pass_write(board, address, toggles ? processor_bits_written(board, value) : value);
    ports_refresh(board, cycle);
}

/* An output reads as it is driven, a wired input as its voltage, and any other as its pull-up. */
static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    Board *board = context;
    const Wiring *wiring = &board->wiring;
    const Port *port = port_at(address);
    const uint64_t cycle = processor_read_cycle(board);
    timers_reach(board, cycle);
    const unsigned outputs = avr->data[address + DDR];
    unsigned inputs = avr->data[address + PORT];
    for (size_t i = 0; port->first_pin == UNO_FIRST_ANALOG && i < UNO_ANALOG_COUNT; i++) {
        const double volts = wiring->analog(wiring->context, i, cycle);
        if (!isnan(volts))
            inputs = volts > wiring->supply / 2 ? inputs | 1U << i : inputs & ~(1U << i);
    }
    return (uint8_t)((board->levels >> port->first_pin & outputs) | (inputs & ~outputs));
}

void ports_attach(Board *board)
{
    for (const Port *port = uno_ports; port < uno_ports + UNO_PORT_COUNT; port++) {
        board_intercept(board, port->pin_register + PIN, read_pins, write_port);
        board_intercept(board, port->pin_register + DDR, NULL, write_port);
        board_intercept(board, port->pin_register + PORT, NULL, write_port);
    }
}
