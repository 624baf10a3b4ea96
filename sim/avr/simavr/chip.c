#include "avr/simavr/chip.h"

void board_intercept(Board *board, uint8_t address, avr_io_read_t read, avr_io_write_t write)
{
    avr_t *avr = board->avr;
    const int index = AVR_DATA_TO_IO(address);
    board->replaced[address] = (Handler){avr->io[index].w.c, avr->io[index].w.param};
    avr->io[index].w.c = write;
    avr->io[index].w.param = board;
    if (read) {
        avr->io[index].r.c = read;
        avr->io[index].r.param = board;
    }
}

void board_pass_write(Board *board, avr_io_addr_t address, uint8_t value)
{
    const Handler *old = &board->replaced[address];
    if (old->write)
        old->write(board->avr, address, value, old->context);
    else
        board->avr->data[address] = value;
}

uint64_t chip_read_cycle(const Board *board)
{
    const unsigned opcode = image_word(board->image, board->avr->pc);
    const bool quick =
        (opcode & 0xf000) == 0xb000 || (opcode & 0xfd00) == 0x9900; /* IN, OUT; SBIC, SBIS */
    return board->avr->cycle + !quick;
}

uint64_t chip_write_cycle(const Board *board)
{
    return chip_read_cycle(board) + 1;
}

uint8_t chip_bits_written(const Board *board, uint8_t value)
{
    const unsigned opcode = image_word(board->image, board->avr->pc);
    return (opcode & 0xfd00) == 0x9800 ? value & (uint8_t)(1 << (opcode & 7)) : value;
}

/* One of the registers of all three ports, as a bit for each Arduino pin. */
static uint32_t gather(const Board *board, int which)
{
    uint32_t bits = 0;
    for (const Port *port = uno_ports; port < uno_ports + UNO_PORT_COUNT; port++)
        bits |= (board->avr->data[port->pin_register + which] & ((1U << port->pin_count) - 1))
                << port->first_pin;
    return bits;
}

void chip_refresh_pins(Board *board, uint64_t cycle)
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
    const uint32_t pull_ups = gather(board, PORT) & ~outputs;
    const uint32_t flipped = board->levels ^ (wanted & outputs);
    const uint32_t changed = flipped | (board->outputs ^ outputs) | (board->pull_ups ^ pull_ups);
    board->ever_output |= outputs;
    board->ever_wanted |= wanted;
    board->levels ^= flipped;
    board->outputs = outputs;
    board->pull_ups = pull_ups;
    for (size_t pin = 0; changed >> pin; pin++) {
        if (changed >> pin & 1) {
            const PinState driven = board->levels >> pin & 1 ? PIN_HIGH : PIN_LOW;
            const PinState undriven = pull_ups >> pin & 1 ? PIN_PULLED_UP : PIN_FLOATING;
            board->edges[pin] += flipped >> pin & 1;
            board->io.edge(board->io.context, pin, cycle, outputs >> pin & 1 ? driven : undriven);
        }
    }
}
