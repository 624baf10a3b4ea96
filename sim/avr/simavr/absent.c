/* Stands in for the rest of this folder where libsimavr is missing. */
#include <stdlib.h>

#include "avr/board.h"

bool board_is_available(Error *error)
{
    return FAIL(error,
                "this sharkfin was built without libsimavr, so it cannot run firmware; install "
                "libsimavr-dev and libelf-dev and build it again, or record the pin as a VCD");
}

bool image_parse_elf(Slice bytes, Image *image, Error *error)
{
    (void)bytes;
    (void)image;
    return board_is_available(error);
}

Board *board_open(const Image *image, Wiring wiring)
{
    (void)image;
    (void)wiring;
    abort();
}

void board_close(Board *board)
{
    (void)board;
    abort();
}

bool board_run(Board *board, uint64_t until, Error *error)
{
    (void)board;
    (void)until;
    return board_is_available(error);
}

uint64_t board_cycle(const Board *board)
{
    (void)board;
    abort();
}

PinHistory board_pin_history(const Board *board, size_t pin)
{
    (void)board;
    (void)pin;
    abort();
}
