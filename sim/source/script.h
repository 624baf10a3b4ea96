/* A script: duty as a function of time. */
#pragma once

#include "base/memory.h"

typedef enum { STEP_HOLD, STEP_RAMP, STEP_SINE, STEP_LEVELS, STEP_REPEAT } StepKind;

typedef struct Step Step;

typedef struct {
    Step *steps;
    size_t count;
    double length; /* seconds, set by script_lay_out */
} Script;

struct Step {
    StepKind kind;
    double length; /* seconds; script_lay_out sets it for levels and repeats */
    double offset; /* seconds into the enclosing script, set by script_lay_out */
    union {
        double hold;
        struct {
            double from, to;
        } ramp;
        struct {
            double frequency, mean, amplitude;
            double phase; /* in cycles */
        } sine;
        Numbers levels;
        struct {
            double times;
            Script body;
        } repeat;
    };
};

/* One playing of one step that is not a repeat. */
typedef struct {
    const Step *step;
    double start, end;
} Passage;

/* Works out where each step lies, given the PWM period that each of a step's `levels` lasts. */
void script_lay_out(Script *script, double period);

/* The passage under way at `time`. Past the end of a script that does not loop, that is the last
 * one, ended. */
Passage script_passage(const Script *script, bool loop, double time);

/* The duty `elapsed` seconds into a step, its very end included. */
double step_duty(const Step *step, double elapsed);

/* The time in which a looping script's pattern comes round: one cycle if it is a lone sine, else
 * its length. */
double script_cycle(const Script *script);

void script_free(Script *script);
