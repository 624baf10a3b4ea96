/* An unbuffered RC ladder, taken apart into modes.
 *
 *     pin --[ R ]--+--[ R ]--+-- ... --+----------+-- out
 *                  = C       = C       = C     [ load ]
 *
 * The capacitors' voltages obey C v' = -G v + b u for a pin voltage u. Each mode y is a mixture of
 * them that behaves like a single RC stage,
 *
 *     y' = rate (gain u - y),
 *
 * and the voltage at a node is the sum over the modes of shape[node][mode] y. With one stage the
 * mode is the capacitor's voltage itself, and its rate is 1/RC. */
#pragma once

#include "base/common.h"

enum { LADDER_STAGE_LIMIT = 8 };

typedef struct {
    double r, c;
} Stage;

typedef struct {
    double high, low;      /* the pin's two voltages */
    double pin_resistance; /* in series with the first stage */
    Stage stages[LADDER_STAGE_LIMIT];
    size_t stage_count;
    double load; /* INFINITY for none */
} Circuit;

typedef struct {
    double y[LADDER_STAGE_LIMIT];
} Modes;

typedef struct {
    Circuit circuit;
    size_t order; /* the number of stages, and so of modes */
    size_t
        output; /* the node that is taken as the output: the last, unless it is probed elsewhere */
    double rate[LADDER_STAGE_LIMIT]; /* 1/τ, slowest first */
    double gain[LADDER_STAGE_LIMIT];
    double shape[LADDER_STAGE_LIMIT][LADDER_STAGE_LIMIT];
} Ladder;

/* The output over the pin voltage at DC: 1 with no load. */
double circuit_dc_gain(const Circuit *circuit);

Ladder ladder_make(const Circuit *circuit);

/* The slowest time constant, which is RC for one stage. */
static inline double ladder_tau(const Ladder *ladder)
{
    return 1 / ladder->rate[0];
}

static inline double ladder_drive(const Ladder *ladder, bool high)
{
    return high ? ladder->circuit.high : ladder->circuit.low;
}

static inline double ladder_voltage(const Ladder *ladder, const Modes *modes, size_t node)
{
    double volts = 0;
    for (size_t i = 0; i < ladder->order; i++)
        volts += ladder->shape[node][i] * modes->y[i];
    return volts;
}

static inline double ladder_output(const Ladder *ladder, const Modes *modes)
{
    return ladder_voltage(ladder, modes, ladder->output);
}

/* The modes that give these voltages, one for each capacitor. */
Modes ladder_modes(const Ladder *ladder, const double *volts);
