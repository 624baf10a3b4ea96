/* An emulated Uno: libsimavr's processor, with peripherals of our own.
 *
 * It is deterministic: the same image and inputs give the same cycles, however the run is cut up.
 */
#pragma once

#include "avr/chip/wiring.h"
#include "avr/image.h"

typedef struct Board Board;

/* False in a program that was built without libsimavr, where nothing below may be called. */
bool board_is_available(Error *error);

/* Just out of reset, with no bootloader. The image must outlive it. With `every_instruction`, no
 * loop that waits is crossed in one step; that is slower, and must give the same cycles. */
Board *board_open(const Image *image, Wiring wiring, bool every_instruction);
void board_close(Board *board);

/* Tells the wiring of all that happens until that cycle, and perhaps of a few cycles more. The
 * inputs may have been changed since the last call, for any cycle that is still to come. Returns
 * false if the program has crashed. */
bool board_run(Board *board, uint64_t until, Error *error);

uint64_t board_cycle(const Board *board);
const ChipHistory *board_history(const Board *board);
