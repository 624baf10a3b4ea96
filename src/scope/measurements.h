/* The measurements that a user may choose to have among the readouts. */
#pragma once

#include "draw/scene.h"

typedef enum {
    MEASURE_MIN,
    MEASURE_MAX,
    MEASURE_RMS,
    MEASURE_FREQUENCY,
    MEASURE_DUTY,
    MEASURE_RISE,
    MEASURE_COUNT
} Measurement;

/* `chosen` has a bit for each. */
size_t measurements_count(unsigned chosen);

/* They take the place of the last of the view's own readouts. */
void measurements_add(unsigned chosen, Scene *scene);
