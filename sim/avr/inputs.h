/* What is wired to the board's inputs, as functions of time: voltages, buttons and typed text. */
#pragma once

#include "avr/chip/wiring.h"
#include "avr/serial.h"
#include "source/script.h"

typedef enum { WIRED_TO_NOTHING, WIRED_TO_VOLTS, WIRED_TO_BUTTON, WIRED_TO_NODE } InputKind;

/* From each time on, the input is at that voltage. */
typedef struct {
    Numbers times, volts;
} InputChanges;

typedef struct {
    InputKind kind;
    double volts;  /* unless there is a script; a button's while it is open */
    Script script; /* of volts */
    bool loop;
    double pressed; /* a button's volts while it is closed */
    char node[NAME_SIZE];
    InputChanges presses;
    InputChanges by_hand; /* in the window. From the first of these on, nothing else counts. */
} PinInput;

typedef struct {
    PinInput pins[UNO_INPUT_COUNT];
    Serial planned; /* the scenario's text */
    Serial typed;   /* that, and what is sent by hand */
    bool is_nano;
} BoardInputs;

void inputs_free(BoardInputs *inputs);

/* Takes the place of any later ones. */
void input_changes_add(InputChanges *changes, double time, double volts);

/* It goes before any text that is planned for later. */
void inputs_send(BoardInputs *inputs, double time, const char *text);

/* For a fresh run: knobs stay where they were turned to, and all else that was done by hand is
 * forgotten. */
void inputs_begin_again(BoardInputs *inputs);

/* NaN if it is wired to nothing yet. Not for one that is wired to a node. */
double input_volts(const PinInput *input, uint64_t cycle);
InputLevel input_level(const PinInput *input, uint64_t cycle, double threshold);
