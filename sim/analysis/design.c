#include "analysis/design.h"

#include "analysis/steady.h"
#include "base/preferred.h"

/* Of designs that settle alike, the one whose first resistor is nearest this is taken. */
#define HANDY_RESISTOR 10e3

/* The ripple in volts is worst at a half. As a share of the mean it grows as the duty shrinks. */
double design_duty(const Brief *brief)
{
    return !isnan(brief->duty) ? brief->duty : brief->of_the_mean ? 1e-6 : 0.5;
}

/* The resistance that the brief allows the first stage at least, and all stages together at most.
 */
static Range design_resistance(const Brief *brief)
{
    const Circuit *pin = &brief->pin;
    const double least = (pin->high - pin->low) / brief->current - pin->pin_resistance;
    const double most = pin->load * brief->droop / (1 - brief->droop) - pin->pin_resistance;
    return (Range){greater(least, DESIGN_RESISTORS.min), most};
}

static double ripple_of(const Brief *brief, const Ladder *ladder)
{
    const double t1 = design_duty(brief) * brief->period;
    const Modes modes = ladder_steady_state(ladder, (Rhythm){t1, brief->period - t1}, 0);
    const Train train = train_make(ladder, (Rhythm){t1, brief->period - t1}, &modes, 1);
    Range output = RANGE_EMPTY;
    train_widen(&train, &output);
    return range_width(output);
}

static bool is_smooth(const Brief *brief, const Ladder *ladder)
{
    const double mean = fabs(steady_mean(&ladder->circuit, design_duty(brief)));
    return ripple_of(brief, ladder) <= brief->ripple * (brief->of_the_mean ? mean : 1);
}

/* The least RC, the same in every stage, that will do with these resistors. */
static double least_product(const Brief *brief, Circuit circuit, int halvings)
{
    Range logs = {log(1e-4 * brief->period), log(1e13 * brief->period)};
    for (int i = 0; i < halvings; i++) {
        const double middle = range_middle(logs);
        for (size_t k = 0; k < circuit.stage_count; k++)
            circuit.stages[k].c = exp(middle) / circuit.stages[k].r;
        const Ladder ladder = ladder_make(&circuit);
        *(is_smooth(brief, &ladder) ? &logs.max : &logs.min) = middle;
    }
    return exp(logs.max);
}

double design_least_tau(const Brief *brief)
{
    const Circuit bare = {brief->pin.high, brief->pin.low, .stages = {{1, 1}}, .stage_count = 1,
                          .load = INFINITY};
    return least_product(brief, bare, 60);
}

/* A filter, by the rungs of its parts in their series. */
typedef struct {
    size_t stages;
    int r[DESIGN_STAGE_LIMIT], c[DESIGN_STAGE_LIMIT];
} Parts;

typedef struct {
    const Brief *brief;
    int least_r, most_r, least_c, most_c;
    Parts parts; /* of the best */
    Design best;
} Search;

static Circuit circuit_of(const Brief *brief, const Parts *parts)
{
    Circuit circuit = brief->pin;
    circuit.stage_count = parts->stages;
    for (size_t k = 0; k < parts->stages; k++)
        circuit.stages[k] = (Stage){preferred_value(brief->series, parts->r[k]),
                                    preferred_value(brief->series, parts->c[k])};
    return circuit;
}

static bool resistors_will_do(const Search *search, const Parts *parts)
{
    const Range allowed = design_resistance(search->brief);
    double total = 0;
    for (size_t k = 0; k < parts->stages; k++) {
        const double r = preferred_value(search->brief->series, parts->r[k]);
        total += r;
        if (parts->r[k] > search->most_r ||
            r < (k == 0 ? allowed.min * (1 - 1e-9) : DESIGN_RESISTORS.min))
            return false;
    }
    return total <= allowed.max;
}

static bool capacitors_will_do(const Search *search, const Parts *parts, Ladder *ladder)
{
    for (size_t k = 0; k < parts->stages; k++)
        if (parts->c[k] < search->least_c || parts->c[k] > search->most_c)
            return false;
    const Circuit circuit = circuit_of(search->brief, parts);
    *ladder = ladder_make(&circuit);
    return is_smooth(search->brief, ladder);
}

static double awkwardness(const Circuit *circuit)
{
    return fabs(log(circuit->stages[0].r / HANDY_RESISTOR));
}

/* Tries these parts with the least last capacitor that will do, looking from the one that they
 * have.
 */
static void offer(Search *search, Parts parts)
{
    int *last = &parts.c[parts.stages - 1];
    Ladder ladder;
    Ladder smaller;
    *last = (int)clamp(*last, search->least_c, search->most_c);
    for (int tries = 0; !capacitors_will_do(search, &parts, &ladder); tries++, ++*last)
        if (tries > search->brief->series)
            return;
    for (--*last; capacitors_will_do(search, &parts, &smaller); --*last)
        ladder = smaller;
    ++*last;
    const double settling = steady_settling(&ladder, search->brief->band);
    const Design *best = &search->best;
    if (settling < best->settling * (1 - 1e-9) ||
        (settling < best->settling * (1 + 1e-9) &&
         awkwardness(&ladder.circuit) < awkwardness(&best->circuit))) {
        search->best = (Design){true, ladder.circuit, ripple_of(search->brief, &ladder), settling};
        search->parts = parts;
    }
}

/* Stages of equal RC settle soonest, so the capacitors are sought within `reach` rungs of those. */
static void offer_resistors(Search *search, Parts parts, int reach)
{
    if (!resistors_will_do(search, &parts))
        return;
    const Circuit circuit = circuit_of(search->brief, &parts);
    const double product = least_product(search->brief, circuit, 14);
    for (size_t k = 0; k < parts.stages; k++)
        parts.c[k] =
            (int)clamp(preferred_rung_above(search->brief->series, product / circuit.stages[k].r),
                       search->least_c, search->most_c);
    const int first_reach = parts.stages > 1 ? reach : 0;
    const int second_reach = parts.stages > 2 ? reach : 0;
    for (int first = -first_reach; first <= first_reach; first++) {
        for (int second = -second_reach; second <= second_reach; second++) {
            Parts trial = parts;
            trial.c[0] += first;
            trial.c[1] += second;
            trial.c[parts.stages - 1] -= first + second;
            offer(search, trial);
        }
    }
}

/* Every set of resistors, `stride` rungs apart, within `reach` rungs of these. */
static void offer_around(Search *search, Parts centre, size_t stage, int reach, int stride,
                         int capacitor_reach)
{
    if (stage == centre.stages || stage >= DESIGN_STAGE_LIMIT) {
        offer_resistors(search, centre, capacitor_reach);
        return;
    }
    for (int shift = -reach; shift <= reach; shift += stride) {
        Parts parts = centre;
        parts.r[stage] += shift;
        /* A stage that has less resistance than the one before loads it, to no good. */
        if (stage == 0 || parts.r[stage] >= parts.r[stage - 1] - search->brief->series / 2)
            offer_around(search, parts, stage + 1, reach, stride, capacitor_reach);
    }
}

Design design_filter(const Brief *brief, size_t stages)
{
    const int series = brief->series;
    Search search = {
        brief,
        preferred_rung_above(series,
                             lesser(design_resistance(brief).min, 10 * DESIGN_RESISTORS.max)),
        preferred_rung_above(series, DESIGN_RESISTORS.max),
        preferred_rung_above(series, DESIGN_CAPACITORS.min),
        preferred_rung_above(series, DESIGN_CAPACITORS.max),
        .best.settling = INFINITY,
    };
    /* First a coarse look everywhere, and then a close one about the best of that. */
    const int stride = stages == 1 ? 1 : stages == 2 ? (series + 23) / 24 : (series + 3) / 4;
    const int reach = 4 * series / stride * stride;
    const int least = search.least_r;
    offer_around(&search, (Parts){stages, {least, least, least}, {0}}, 0, reach, stride,
                 stages == 2 ? 2 : 0);
    if (stages > 1 && search.best.found)
        offer_around(&search, search.parts, 0, 4, 1, 3);
    return search.best;
}
