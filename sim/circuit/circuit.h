/* A linear circuit: a list of parts between numbered nodes, and the pins that drive it. A filter's
 * stages are a short way to write such a list.
 *
 *     pwm --[ R ]--+--[ R ]--+-- ... --+----------+-- out
 *                  = C       = C       = C     [ load ]
 */
#pragma once

#include "base/quantity.h"
#include "base/text.h"

enum {
    STAGE_LIMIT = 8,
    PIN_LIMIT = 8,
    STORE_LIMIT = 16, /* capacitors and inductors, which store energy */
    PART_LIMIT = 64,
    NODE_LIMIT = 48,
    NAME_SIZE = 16, /* of a part or a node, with its NUL */
    GROUND_NODE = 0,
};

/* The ATmega328P's is from 20 to 50 kΩ. */
#define PULL_UP_OHMS 35e3

typedef enum { STAGE_RC, STAGE_LC, STAGE_CR, STAGE_SALLEN_KEY } StageKind;

/* A value that its kind does not have is 0. A Sallen-Key's `r` and `c` are its R1 and C1. */
typedef struct {
    double r, c;
    StageKind kind;
    double r2, c2, l;
    bool buffered;
} Stage;

/* Each is the letter that its parts' names begin with. */
typedef enum {
    RESISTOR = 'R',
    CAPACITOR = 'C',
    INDUCTOR = 'L',
    SUPPLY = 'V',
    OP_AMP = 'U'
} PartKind;

typedef struct {
    PartKind kind;
    uint8_t nodes[3]; /* plus, minus, and an op-amp's output */
    char name[NAME_SIZE];
    double value; /* ohms, farads, henries or volts */
} Part;

/* A voltage behind a resistance, which is INFINITY where the pin is open. */
typedef struct {
    double high, low;
    double r_high, r_low;
    double duty; /* its usual one, about which the small-signal response is taken */
    uint8_t node;
} Pin;

typedef struct {
    Pin pins[PIN_LIMIT]; /* reports are about the first */
    size_t pin_count;

    Stage stages[STAGE_LIMIT];
    size_t stage_count; /* 0 if the parts were listed one by one */
    double load;        /* after the last stage; INFINITY for none */
    uint8_t stage_outputs[STAGE_LIMIT];

    Part parts[PART_LIMIT];
    size_t part_count;
    char node_names[NODE_LIMIT][NAME_SIZE];
    size_t node_count;
    uint8_t output;

    /* Set by network_make: the mean output is dc_offset + dc_gain × the first pin's mean. */
    double dc_gain, dc_offset;
} Circuit;

/* One ideal pin of 0 to 5 V, and nothing else. */
Circuit circuit_make(void);

/* The node of that name, which is added if it is new. NODE_LIMIT if there is no room. */
size_t circuit_node(Circuit *circuit, const char *name);

/* Writes the parts and nodes afresh from the stages and the load, if it has stages. */
void circuit_build_filter(Circuit *circuit);

/* Multiplies every part of one kind, but not a filter's load. */
void circuit_scale(Circuit *circuit, PartKind kind, double factor);

/* Where a value lies that a user can change: a stage's, or a listed part's. NULL past the last. */
double *circuit_value(Circuit *circuit, size_t index, PartKind *kind, Label *name);

/* Whether it has only unbuffered RC stages, and one pin that is as strong high as low. */
bool circuit_is_ladder(const Circuit *circuit);

static inline bool circuit_is_one_stage(const Circuit *circuit)
{
    return circuit->stage_count == 1 && circuit_is_ladder(circuit);
}

static inline double circuit_swing(const Circuit *circuit)
{
    return circuit->pins[0].high - circuit->pins[0].low;
}

/* The mean output at a duty of the first pin. */
static inline double circuit_mean(const Circuit *circuit, double duty)
{
    return circuit->dc_offset +
           (circuit->pins[0].low + duty * circuit_swing(circuit)) * circuit->dc_gain;
}

static inline bool part_is_store(const Part *part)
{
    return part->kind == CAPACITOR || part->kind == INDUCTOR;
}

Unit part_unit(PartKind kind);

/* "10 kΩ and 100 nF", "Sallen-Key of ..." */
Label stage_label(const Stage *stage);
