#include <stdlib.h>

#include "avr/simavr/chip.h"
#include "base/quantity.h"

bool board_is_available(Error *error)
{
    (void)error;
    return true;
}

void board_intercept(Board *board, uint8_t address, avr_io_read_t read, avr_io_write_t write)
{
    avr_t *avr = board->avr;
    const int io = AVR_DATA_TO_IO(address);
    board->replaced[address] = (Handler){avr->io[io].w.c, avr->io[io].w.param};
    avr->io[io].w.c = write;
    avr->io[io].w.param = board;
    if (read) {
        avr->io[io].r.c = read;
        avr->io[io].r.param = board;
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

Board *board_open(const Image *image, Wiring wiring)
{
    Board *board = NEW(Board);
    board->image = image;
    board->wiring = wiring;
    processor_open(board);
    timers_attach(board);
    ports_attach(board);
    peripherals_attach(board);
    quirks_attach(board);
    return board;
}

void board_close(Board *board)
{
    processor_close(board);
    free(board);
}

bool board_run(Board *board, uint64_t until, Error *error)
{
    processor_run(board, until);
    timers_warn(board);
    return !board->fault ||
           FAIL(error, "the program crashed after %s: %s",
                quantity_label(uno_seconds(board_cycle(board)), UNIT_SECOND, 4).text, board->fault);
}

uint64_t board_cycle(const Board *board)
{
    return board->avr->cycle;
}
