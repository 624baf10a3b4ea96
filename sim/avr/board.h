/* An emulated Uno: libsimavr's processor and peripherals, with timers of our own.
 *
 * It is deterministic: the same image and inputs give the same cycles, however the run is cut up.
 */
#pragma once

#include "avr/image.h"
#include "circuit/network.h"

/* What is connected to it. The cycles of one pin's edges never go back. */
typedef struct {
    void *context;
    void (*edge)(void *context, size_t pin, uint64_t cycle, PinState state);
    void (*serial)(void *context, uint64_t cycle, char byte);
    /* The volts at a pin, once every edge until then is told; NaN if nothing is wired. */ double (
        *volts)(void *context, size_t pin, uint64_t cycle);
    double supply;      /* volts, which is also the converter's usual reference */
    Warnings *warnings; /* of what the sketch uses that is not modelled */
} BoardIo;

/* What a sketch has done with a pin so far. Its edges are those to and from being driven high. */
typedef struct {
    uint64_t edges;
    bool was_output;
    bool was_written; /* its port or timer has had it high, output or not */
} PinHistory;

typedef struct Board Board;

/* False in a program that was built without libsimavr, where nothing below may be called. */
bool board_is_available(Error *error);

/* Just out of reset, with no bootloader. The image must outlive it. */
Board *board_open(const Image *image, BoardIo io);
void board_close(Board *board);

/* Tells the wiring of all that happens until that cycle, and perhaps of a few cycles more.
 * Returns false if the program has crashed. */
bool board_run(Board *board, uint64_t until, Error *error);

uint64_t board_cycle(const Board *board);
PinHistory board_pin_history(const Board *board, size_t pin);
