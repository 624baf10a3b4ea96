/* Crosses a loop that only waits in one step. Whole rounds of it are left out, and never past an
 * event that the program could notice, so all that follows keeps its cycle. There are three kinds:
 *
 * - a register is counted down, as in delayMicroseconds;
 * - delay's own loop, which calls micros until a millisecond has gone;
 * - any loop that is seen to come round to the very same state, as when a flag is polled. */
#pragma once

#include <sim_avr.h>

#include "avr/chip/chip.h"
#include "avr/image.h"

typedef struct {
    uint8_t marks[UNO_FLASH_SIZE / 2]; /* a Mark for each word of the program */
    uint64_t last_crossed;

    /* The round of a loop that is being followed, an instruction at a time. */
    bool is_following;
    avr_flashaddr_t pc;
    uint64_t start, effects, interrupts;
    uint8_t memory[UNO_RAM_END + 1], flags[8];
    uint64_t next_try, patience; /* in cycles; the patience grows with each failure */
} Waits;

void waits_find(Waits *waits, const Image *image);

/* Moves the processor on, to `stop` at most, if it is waiting. `interrupts` is how many it has
 * entered. Returns how many cycles to run before the next call. */
uint64_t waits_cross(Waits *waits, avr_t *avr, const Chip *chip, uint64_t interrupts,
                     uint64_t stop);
