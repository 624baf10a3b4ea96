/* Running firmware as a source: a board that runs on demand, and the record of its pins.
 *
 * Every copy of the source reads that one record. Memory is bounded, for the record forgets its
 * oldest edges; a source that wants those again has the board run again from reset. */
#pragma once

#include "avr/board.h"
#include "avr/inputs.h"
#include "avr/serial.h"
#include "circuit/engine.h"

/* At least. With the batch that waits to be dropped they fit an array of 2²¹, which is 16 MB. */
enum { FIRMWARE_EDGES_KEPT = 1800000 };

#define FIRMWARE_NO_PIN SIZE_MAX

/* One of the board's pins that the circuit is connected to, and what it has done. It begins
 * floating. */
typedef struct {
    size_t number;
    Numbers times;         /* of its changes, but without the first `dropped` */
    ARRAY(uint8_t) states; /* a PinState for each */
    uint64_t dropped;
    PinState before; /* the first that is kept */
} WiredPin;

/* The caller sets the first group, and calls firmware_restart. It points into itself. */
struct Firmware {
    Image *image;             /* owned */
    WiredPin pins[PIN_LIMIT]; /* only their numbers; the first is the one that is watched */
    BoardInputs inputs;
    bool every_instruction; /* see board_open */
    bool has_circuit;       /* the sketch reads those pins from the circuit, too */
    bool floats_low;        /* a pin that is no output counts as low, as it does for an LED */

    Board *board;
    double known; /* the pins are on record until this time */
    Trace trace;  /* the first edges of the watched pin, to tell its timing by */

    /* The circuit, for a sketch that reads it. */
    Network *network;
    double start_volts;
    Instant live;
    double followed; /* the time that `live` is at */

    double reached; /* the rest is of the run as far as it has ever got */
    Serial serial;
    ChipHistory history;
    Trace latest[UNO_PIN_COUNT]; /* each pin's last few thousand edges, if `records_all` */
    bool records_all;
    Warnings warnings;
    bool crashed;
    Error crash;

    ChipHistory survey; /* of a first run, which may be longer; see pin_detect.h */
    double surveyed;

    PeriodTiming first_period; /* set by firmware_measure_timing */
    double first_edge, first_phase, period, duty;
    bool duty_moves;
};

/* Resets the board and forgets its run. The filter's capacitors begin at `volts`. */
void firmware_restart(Firmware *firmware, Network *network, double volts);
void firmware_free(Firmware *firmware);

/* Changes the parts that an analog pin sees, from now on. */
void firmware_rewire(Firmware *firmware, Network *network);

bool firmware_is_closed_loop(const Firmware *firmware);

/* The node of the circuit that an input is wired to; NODE_LIMIT if it is wired to none. */
size_t firmware_node_at(const Firmware *firmware, const Circuit *circuit, size_t pin);

/* The first time for which an input can still be changed. */
static inline double firmware_open_time(const Firmware *firmware)
{
    return firmware->reached + 1 / UNO_CLOCK;
}

/* Runs a millisecond more. After a crash the pin keeps its level for ever. */
void firmware_advance(Firmware *firmware);

/* Notes the timing of what has been recorded so far. */
void firmware_measure_timing(Firmware *firmware);

/* The time from which a source can go on without the board's being run again. */
double firmware_earliest(const Firmware *firmware);

/* For one of the circuit's pins. */
Source firmware_source(Firmware *firmware, size_t pin);
