
#include "avr/simavr/chip.h"
#include "base/quantity.h"

bool board_is_available(UNUSED Error *error)
{
    return true;
}

Board *board_open(const Image *image, BoardIo io)
{
    Board *board = NEW(Board);
    board->image = image;
    board->io = io;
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
