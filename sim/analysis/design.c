#include "analysis/design.h"

#include "base/preferred.h"
#include "circuit/steady.h"

/* Of designs that settle alike, the one whose first resistor is nearest this is taken. */
#define HANDY_RESISTOR 10e3

/* The time constants that are tried, in periods. */
#define TAUS_TRIED ((Range){1e-4, 1e13})

/* Halvings of that range: to pick a capacitor near enough, and to find τ to the last digit. */
enum { ROUGH_HALVINGS = 14, FULL_HALVINGS = 60 };

/* Each round moves the trial duty to the worst for the last τ; two or three are usually enough. */
enum { DUTY_ROUNDS = 8 };

/* The resistance that the target allows the first stage at least, and all stages together at most.
 */
static Range design_resistance(const DesignTarget *target)
{
    const Circuit *pin = &target->pin;
    const double least = (pin->high - pin->low) / target->current - pin->pin_resistance;
    const double most = pin->load * target->droop / (1 - target->droop) - pin->pin_resistance;
    return (Range){greater(least, DESIGN_RESISTORS.min), most};
}

static Circuit with_product(Circuit circuit, double product)
{
    for (size_t k = 0; k < circuit.stage_count; k++)
        circuit.stages[k].c = product / circuit.stages[k].r;
    return circuit;
}

/* The least RC, the same in every stage, that will do with these resistors at the trial duty. */
static double least_product(const DesignTarget *target, Circuit circuit, double trial_duty,
                            int halvings)
{
    Range logs = {log(TAUS_TRIED.min * target->period), log(TAUS_TRIED.max * target->period)};
    for (int i = 0; i < halvings; i++) {
        const double middle = range_middle(logs);
        circuit = with_product(circuit, exp(middle));
        const Ladder ladder = ladder_make(&circuit);
        if (ripple_try(target, &ladder, trial_duty).of_limit <= 1)
            logs.max = middle;
        else
            logs.min = middle;
    }
    return exp(logs.max);
}

Design design_ideal_stage(const DesignTarget *target)
{
    Design design = {.circuit = {target->pin.high, target->pin.low, .stages = {{1, 1}},
                                 .stage_count = 1, .load = INFINITY},
                     .ripple.duty = 0.5};
    for (int round = 0; round < DUTY_ROUNDS; round++) {
        design.circuit.stages[0].c =
            least_product(target, design.circuit, design.ripple.duty, FULL_HALVINGS);
        const Ladder ladder = ladder_make(&design.circuit);
        design.ripple = ripple_worst(target, &ladder);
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
        circuit.stages[k] = (Stage){preferred_value(target->series, parts->r[k]),
                                    preferred_value(target->series, parts->c[k])};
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

static bool capacitors_will_do(const PartSearch *search, const Parts *parts, Ladder *ladder)
{
    for (size_t k = 0; k < parts->stages; k++)
        if (parts->c[k] < search->least_c || parts->c[k] > search->most_c)
            return false;
    const Circuit circuit = circuit_of(search->target, parts);
    *ladder = ladder_make(&circuit);
    return ripple_try(search->target, ladder, search->trial_duty).of_limit <= 1;
}

static double awkwardness(const Circuit *circuit)
{
    return fabs(log(circuit->stages[0].r / HANDY_RESISTOR));
}

static bool beats(const Design *design, const Design *best)
{
    const double alike = 1e-9; /* settling times within this share differ only by rounding */
    return design->settling < best->settling * (1 - alike) ||
           (design->settling < best->settling * (1 + alike) &&
            awkwardness(&design->circuit) < awkwardness(&best->circuit));
}

/* Tries these parts with the least last capacitor that will do, starting from their own. */
static void try_parts(PartSearch *search, Parts parts)
{
    const DesignTarget *target = search->target;
    int *last = &parts.c[parts.stages - 1];
    Ladder ladder;
    *last = (int)clamp(*last, search->least_c, search->most_c);
    while (capacitors_will_do(search, &parts, &ladder))
        --*last;
    for (int tries = 0; tries <= target->series; tries++) {
        ++*last;
        if (!capacitors_will_do(search, &parts, &ladder))
            continue;
        Design design = {true, ladder.circuit, .settling = steady_settling(&ladder, target->band)};
        if (!beats(&design, &search->best))
            return;
        design.ripple = ripple_worst(target, &ladder);
        search->trial_duty = design.ripple.duty;
        if (design.ripple.of_limit <= 1) {
            search->best = design;
            search->parts = parts;
            return;
        }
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
        try_around(&search, search.parts, 0, 4, 1, 3);
    return search.best;
}
