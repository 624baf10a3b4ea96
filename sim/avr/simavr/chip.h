/* What the parts of the board share. Each part puts its own handlers on some of simavr's registers.
 */
#pragma once

#include <sim_avr.h>

#include "avr/board.h"
#include "avr/chip/timer.h"

enum { REGISTER_END = 0x100 };

/* What simavr did on a write to a register, before we stepped in. */
typedef struct {
    avr_io_write_t write;
    void *context;
} Handler;

struct Board {
    avr_t *avr;
    const Image *image;
    BoardIo io;
    Handler replaced[REGISTER_END];
    avr_int_vector_t *vectors[UNO_VECTOR_COUNT]; /* by number; NULL for one that simavr lacks */
    const char *fault;                           /* why it stopped; NULL while it runs */
    bool asleep;
    uint64_t eeprom_ready; /* the cycle at which its last write is done */

    Timer timers[TIMER_COUNT];
    uint64_t next_events[TIMER_COUNT];
    unsigned warnings_given[TIMER_COUNT];
    struct {
        Timer *timer;
        TimerRegister name;
    } timer_registers[REGISTER_END];

    uint32_t levels, outputs, pull_ups, ever_output, ever_wanted; /* a bit for each pin */
    uint64_t edges[UNO_PIN_COUNT];
};

enum { PIN, DDR, PORT }; /* a port's registers, from its first */

/* Each file calls only those above it. */

/* chip.c */

/* A NULL `read` leaves reading as it is. Each handler gets the board as its context. */
void board_intercept(Board *board, uint8_t address, avr_io_read_t read, avr_io_write_t write);
/* Does what simavr would have done. */
void board_pass_write(Board *board, avr_io_addr_t address, uint8_t value);
/* The cycle at which the instruction under way reads its register, or its write takes effect. */
uint64_t chip_read_cycle(const Board *board);
uint64_t chip_write_cycle(const Board *board);
/* SBI and CBI touch one bit only, which matters where writing a one toggles or clears. */
uint8_t chip_bits_written(const Board *board, uint8_t value);
/* Reports every pin that has changed. */
void chip_refresh_pins(Board *board, uint64_t cycle);

/* timers.c */

void timers_attach(Board *board);
/* Lets the timers catch up, with their edges and interrupts. */
void timers_reach(Board *board, uint64_t cycle);
/* Entering an interrupt's handler clears its flag. */
void timers_acknowledge(Board *board, size_t vector);
void timers_warn(Board *board);

/* ports.c, peripherals.c, quirks.c */

void ports_attach(Board *board);
void peripherals_attach(Board *board);
void quirks_attach(Board *board);

/* processor.c */

void processor_open(Board *board);
void processor_close(Board *board);
void processor_run(Board *board, uint64_t until);
