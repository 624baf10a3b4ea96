/* A batch is a row of whole periods through one stage, each with a duty of its own. It says no
 * more than their pieces would, but is several times as quick to make and to measure. */
#pragma once

#include "base/common.h"

enum { BATCH_LIMIT = 64 };

/* Index 0 is for the high part of a period, and 1 for the low. */
typedef struct {
    double period;
    size_t count;
    double tau;
    double targets[2];            /* what the output relaxes towards */
    double t1[BATCH_LIMIT];       /* t2 is the rest of the period */
    double volts[BATCH_LIMIT][2]; /* as each part begins */
    double risen[BATCH_LIMIT][2]; /* the share of its way that it then makes */
    double final;
} PeriodBatch;
