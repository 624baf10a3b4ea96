/* The pins: each follows its port's bit, or a timer's output, while it is an output. */
#include <math.h>

#include "avr/simavr/chip.h"

PinHistory board_pin_history(const Board *board, size_t pin)
{
    return (PinHistory){board->edges[pin], board->ever_output >> pin & 1,
                        board->ever_wanted >> pin & 1};
}

static const Port *port_at(avr_io_addr_t address)
{
    const Port *port = uno_ports;
    while (address < port->pin_register || address > port->pin_register + PORT)
        port++;
    return port;
}

/* Writing ones to PIN toggles those bits of PORT. */
static void write_port(UNUSED avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Board *board = context;
    const uint64_t cycle = chip_write_cycle(board);
    const bool toggles = address == port_at(address)->pin_register;
    timers_reach(board, cycle);
    board_pass_write(board, address, toggles ? chip_bits_written(board, value) : value);
    chip_refresh_pins(board, cycle);
}

/* An output reads as it is driven, a wired input as its voltage, and any other as its pull-up. */
static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    Board *board = context;
    const BoardIo *io = &board->io;
    const Port *port = port_at(address);
    const uint64_t cycle = chip_read_cycle(board);
    timers_reach(board, cycle);
    const unsigned outputs = avr->data[address + DDR];
    unsigned inputs = avr->data[address + PORT];
    for (size_t i = 0; i < port->pin_count; i++) {
        const double volts = io->volts(io->context, port->first_pin + i, cycle);
        if (!isnan(volts))
            inputs = volts > io->supply / 2 ? inputs | 1U << i : inputs & ~(1U << i);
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
