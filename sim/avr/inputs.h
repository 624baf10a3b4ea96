/* What is wired to the board's inputs, as functions of time: voltages, buttons and typed text. */
#pragma once

#include "avr/chip/wiring.h"
#include "avr/serial.h"
#include "source/script.h"

typedef enum { WIRED_TO_NOTHING, WIRED_TO_VOLTS, WIRED_TO_BUTTON, WIRED_TO_NODE } InputKind;

typedef struct {
    InputKind kind;
    double volts;  /* unless there is a script; a button's while it is open */
    Script script; /* of volts */
    bool loop;
    double pressed; /* a button's volts while it is closed */
    char node[NAME_SIZE];
    Numbers change_times, change_volts; /* from the first of these on, they count instead */
} PinInput;

typedef struct {
    PinInput pins[UNO_INPUT_COUNT];
    Serial typed;
    bool is_nano;
} BoardInputs;

void inputs_free(BoardInputs *inputs);

/* From `time` on it is at `volts`, whatever was planned for later. */
void input_change(PinInput *input, double time, double volts);

/* NaN if it is wired to nothing yet. Not for one that is wired to a node. */
double input_volts(const PinInput *input, uint64_t cycle);
InputLevel input_level(const PinInput *input, uint64_t cycle, double threshold);
