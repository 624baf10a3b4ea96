/* What the chip knows of the world around it, and what it tells that world. */
#pragma once

#include "avr/chip/uno.h"
#include "base/error.h"
#include "circuit/network.h"

/* What drives a pin from outside. */
typedef struct {
    bool is_wired, is_high;
    uint64_t until;    /* it keeps that level until this cycle at least */
    bool follows_pins; /* but only for as long as the chip's own pins keep theirs */
} InputLevel;

/* Cycles never go back from one call to the next. */
typedef struct {
    void *context;
    void (*edge)(void *context, size_t pin, uint64_t cycle, PinState state);
    void (*print)(void *context, uint64_t cycle, char byte);
    InputLevel (*level)(void *context, size_t pin, uint64_t cycle);

    /* NaN if nothing is wired. The pin may be A6, A7 or UNO_AREF too. */
    double (*volts)(void *context, size_t pin, uint64_t cycle);

    /* The cycle from which a byte may be sent to the chip; NEVER if there are not so many. */
    uint64_t (*typed)(void *context, size_t index, char *byte);

    double supply;      /* volts, which is also the ADC's usual reference */
    Warnings *warnings; /* of what the sketch uses that is not modelled */
} Wiring;

/* What a sketch has done with a pin so far. Its edges are those to and from being driven high. */
typedef struct {
    uint64_t edges, first_edge, last_edge;
    bool was_output;
    bool was_pulled_up;
    bool is_driven_in_vain; /* as an input, it has been written high and then low, or given a timer
                             */
    bool had_timer;         /* a timer has moved it */
    bool was_read;          /* as a digital input, or watched by an interrupt */
    bool was_converted;     /* by the ADC */
} PinHistory;

typedef struct {
    PinHistory pins[UNO_INPUT_COUNT];
    bool listens; /* the UART's receiver has been on */
} ChipHistory;
