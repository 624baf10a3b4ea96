/* A script: duty as a function of time. */
#pragma once

#include <math.h>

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
} ActiveStep;

/* Works out where each step lies, given the PWM period that each of a step's `levels` lasts. */
void script_lay_out(Script *script, double period);

/* The step under way at `time`. Past the end of a script that does not loop, that is the last
 * one, ended. */
ActiveStep script_active_step(const Script *script, bool loop, double time);

/* The duty `elapsed` seconds into a step, its very end included. */
static inline double step_duty(const Step *step, double elapsed)
{
    switch (step->kind) {
    case STEP_HOLD:
        return step->hold;
    case STEP_RAMP:
        return step->ramp.from + (step->ramp.to - step->ramp.from) * (elapsed / step->length);
    case STEP_SINE:
        return step->sine.mean +
               step->sine.amplitude *
                   sin(2 * PI * (step->sine.phase + step->sine.frequency * elapsed));
    case STEP_LEVELS: {
        const double index = elapsed / step->length * (double)step->levels.count;
        return step->levels.items[fewer((size_t)index, step->levels.count - 1)];
    }
    case STEP_REPEAT:
        break;
    }
    abort(); /* a repeat has no duty of its own */
}

/* The time in which a looping script's pattern comes round: one cycle if it is a lone sine, else
 * its length. */
double script_cycle(const Script *script);

void script_free(Script *script);
