/* Stands in for the rest of this folder where libsimavr is missing. */

#include "avr/board.h"

bool board_is_available(Error *error)
{
    return FAIL(error,
                "this sharkfin was built without libsimavr, so it cannot run firmware; install "
                "libsimavr-dev and build it again, or record the pin as a VCD");
}

/* clang-format off */
Board *board_open(UNUSED const Image *image, UNUSED Wiring wiring, UNUSED bool every_instruction) { abort(); }
void board_close(UNUSED Board *board) { abort(); }
bool board_run(UNUSED Board *board, UNUSED uint64_t until, UNUSED Error *error) { abort(); }
uint64_t board_cycle(UNUSED const Board *board) { abort(); }
const ChipHistory *board_history(UNUSED const Board *board) { abort(); }
/* clang-format on */
