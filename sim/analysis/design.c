#include "analysis/design.h"

#include "analysis/design_rules.h"
#include "base/preferred.h"
#include "circuit/steady.h"

/* Each round moves the trial duty to the worst for the last τ; two or three are usually enough. */
enum { DUTY_ROUNDS = 8 };

/* How many rungs the close search moves each part. The capacitors' reach is by the number of
 * stages: with three, a further rung doubles the work and gains under 0.1 % in settling. */
enum { CLOSE_RESISTOR_REACH = 4 };
static const int CLOSE_CAPACITOR_REACH[DESIGN_STAGE_LIMIT] = {0, 3, 2};

/* The least RC, the same in every stage, that will do with these resistors at the trial duty. */
static double least_product(const DesignTarget *target, Circuit circuit, double trial_duty,
                            int halvings)
{
    for (size_t k = 0; k < circuit.stage_count; k++)
        circuit.stages[k].c = target->period / circuit.stages[k].r;
    return target->period * design_least_scale(target, &circuit, trial_duty, halvings);
}

Design design_ideal_stage(const DesignTarget *target)
{
    Design design = {.circuit = target->pin, .ripple.duty = 0.5};
    design.circuit.pins[0].r_high = design.circuit.pins[0].r_low = 0;
    design.circuit.stages[0] = (Stage){.r = 1};
    design.circuit.stage_count = 1;
    design.circuit.load = INFINITY;
    for (int round = 0; round < DUTY_ROUNDS; round++) {
        design.circuit.stages[0].c =
            least_product(target, design.circuit, design.ripple.duty, FULL_HALVINGS);
        Network *network = design_network(&design.circuit);
        design.ripple = ripple_worst(target, network);
        network_free(network);
    }
    design.found = isfinite(design.ripple.of_limit);
    return design;
}

/* A filter, by the rungs of its parts in their series. */
typedef struct {
    size_t stages;
    int r[DESIGN_STAGE_LIMIT], c[DESIGN_STAGE_LIMIT];
} Parts;

typedef struct {
    const DesignTarget *target;
    int least_r, most_r, least_c, most_c;
    double trial_duty; /* the worst for the last filter that was searched; a quick first test */
    Parts parts;       /* of the best */
    Design best;
} PartSearch;

static Circuit circuit_of(const DesignTarget *target, const Parts *parts)
{
    Circuit circuit = target->pin;
    circuit.stage_count = parts->stages;
    for (size_t k = 0; k < parts->stages; k++)
        circuit.stages[k] = (Stage){.r = preferred_value(target->series, parts->r[k]),
                                    .c = preferred_value(target->series, parts->c[k])};
    return circuit;
}

static bool resistors_will_do(const PartSearch *search, const Parts *parts)
{
    const Range allowed = design_resistance(search->target);
    double total = 0;
    for (size_t k = 0; k < parts->stages; k++) {
        const double r = preferred_value(search->target->series, parts->r[k]);
        total += r;
        if (parts->r[k] > search->most_r ||
            r < (k == 0 ? allowed.min * (1 - 1e-9) : DESIGN_RESISTORS.min))
            return false;
    }
    return total <= allowed.max;
}

/* Whether the ripple is met. If so, and they settle soonest, they become the best. */
static bool consider(PartSearch *search, const Parts *parts)
{
    for (size_t k = 0; k < parts->stages; k++)
        if (parts->c[k] < search->least_c || parts->c[k] > search->most_c)
            return false;
    const Circuit circuit = circuit_of(search->target, parts);
    Network *network = design_network(&circuit);
    const double settling = search->best.settling;
    const double first = search->best.circuit.stages[0].r;
    const bool met = design_consider(search->target, network, &search->trial_duty, &search->best);
    if (search->best.settling != settling || search->best.circuit.stages[0].r != first)
        search->parts = *parts;
    network_free(network);
    return met;
}

/* Tries these parts with the least last capacitor that will do, starting from their own. */
static void try_parts(PartSearch *search, Parts parts)
{
    int *last = &parts.c[parts.stages - 1];
    *last = (int)clamp(*last, search->least_c, search->most_c);
    const bool met = consider(search, &parts);
    for (int tries = 0; met || tries < search->target->series; tries++) {
        *last += met ? -1 : 1;
        if (consider(search, &parts) != met)
            return;
    }
}

/* Stages of equal RC settle soonest, so the capacitors are sought within `reach` rungs of those. */
static void try_resistors(PartSearch *search, Parts parts, int reach)
{
    if (!resistors_will_do(search, &parts))
        return;
    const Circuit circuit = circuit_of(search->target, &parts);
    const double product =
        least_product(search->target, circuit, search->trial_duty, ROUGH_HALVINGS);
    for (size_t k = 0; k < parts.stages; k++)
        parts.c[k] =
            (int)clamp(preferred_rung_above(search->target->series, product / circuit.stages[k].r),
                       search->least_c, search->most_c);
    const int first_reach = parts.stages > 1 ? reach : 0;
    const int second_reach = parts.stages > 2 ? reach : 0;
    for (int first = -first_reach; first <= first_reach; first++) {
        for (int second = -second_reach; second <= second_reach; second++) {
            Parts trial = parts;
            trial.c[0] += first;
            trial.c[1] += second;
            trial.c[parts.stages - 1] -= first + second;
            if (abs(first + second) <= reach)
                try_parts(search, trial);
        }
    }
}

/* Every set of resistors, `stride` rungs apart, within `reach` rungs of these. */
static void try_around(PartSearch *search, Parts centre, size_t stage, int reach, int stride,
                       int capacitor_reach)
{
    if (stage == centre.stages || stage >= DESIGN_STAGE_LIMIT) {
        try_resistors(search, centre, capacitor_reach);
        return;
    }
    for (int shift = -reach; shift <= reach; shift += stride) {
        Parts parts = centre;
        parts.r[stage] += shift;
        /* A stage that has less resistance than the one before loads it, to no good. */
        if (stage == 0 || parts.r[stage] >= parts.r[stage - 1] - search->target->series / 2)
            try_around(search, parts, stage + 1, reach, stride, capacitor_reach);
    }
}

Design design_filter(const DesignTarget *target, size_t stages)
{
    const int series = target->series;
    PartSearch search = {
        target,
        preferred_rung_above(series,
                             lesser(design_resistance(target).min, 10 * DESIGN_RESISTORS.max)),
        preferred_rung_above(series, DESIGN_RESISTORS.max),
        preferred_rung_above(series, DESIGN_CAPACITORS.min),
        preferred_rung_above(series, DESIGN_CAPACITORS.max),
        .trial_duty = design_ideal_stage(target).ripple.duty,
        .best.settling = INFINITY,
    };
    /* First a coarse look everywhere, and then a close one about the best of that. */
    const int strides[DESIGN_STAGE_LIMIT] = {1, (series + 23) / 24, (series + 3) / 4};
    const int stride = strides[stages - 1];
    const int reach = 4 * series / stride * stride;
    const int least = search.least_r;
    try_around(&search, (Parts){stages, {least, least, least}, {0}}, 0, reach, stride,
               stages == 2 ? 2 : 0);
    if (stages > 1 && search.best.found)
        try_around(&search, search.parts, 0, CLOSE_RESISTOR_REACH, 1,
                   CLOSE_CAPACITOR_REACH[stages - 1]);
    return search.best;
}
