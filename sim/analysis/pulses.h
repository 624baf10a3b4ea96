/* Whether a recorded channel is PWM, and of what timing. */
#pragma once

#include "analysis/levels.h"
#include "formats/capture.h"

typedef struct {
    Levels levels; /* of an analog channel */
    TraceTiming timing;
    bool is_pwm; /* two levels, and a period that most of its pulses keep to */
} Pulses;

/* `range` is an analog channel's own. */
Pulses pulses_find(const Channel *channel, Range range);
