/* Whether a recorded channel is PWM, and of what timing. */
#pragma once

#include "formats/capture.h"
#include "source/levels.h"

typedef struct {
    Levels levels;      /* of an analog channel */
    TraceTiming timing; /* it is PWM if this is regular */
} Pulses;

/* `range` is an analog channel's own. */
Pulses pulses_find(const Channel *channel, Range range);
