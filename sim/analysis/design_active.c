/* Sallen-Key filters, and parts for a cutoff. With unity gain,
 *
 *     ω0 = 1/√(R1 R2 C1 C2)   and   Q = √(R1 R2 C1 C2) / ((R1 + R2) C2). */
#include "analysis/design_rules.h"
#include "base/preferred.h"
#include "circuit/response.h"
#include "circuit/steady.h"

/* From no overshoot to 16 % of it, in steps. The quickest is near 0.6 for a band of 1 %, and higher
 * behind an RC stage. */
#define LEAST_Q 0.5
#define Q_STEP 0.025
enum { Q_STEPS = 20 };
/* An RC stage before a Sallen-Key has this much less resistance, so as hardly to be loaded. */
#define FIRST_STAGE_SHARE 0.1

static Stage sallen_key(double r1, double r2, double omega, double q)
{
    return (Stage){r1, q * (r1 + r2) / (omega * r1 * r2), STAGE_SALLEN_KEY, r2,
                   .c2 = 1 / (omega * q * (r1 + r2))};
}

/* Rounds each capacitor to the series. Returns false if one is out of range. */
static bool buy_capacitors(Circuit *circuit, int series)
{
    bool in_range = true;
    for (Stage *stage = circuit->stages; stage < circuit->stages + circuit->stage_count; stage++) {
        double *capacitors[] = {&stage->c, &stage->c2};
        for (size_t i = 0; i < COUNT_OF(capacitors) && *capacitors[i] > 0; i++) {
            *capacitors[i] = preferred_nearest(series, *capacitors[i]);
            in_range &=
                *capacitors[i] >= DESIGN_CAPACITORS.min && *capacitors[i] <= DESIGN_CAPACITORS.max;
        }
    }
    return in_range;
}

/* Two decades below the largest resistor, or from the least that the pin allows. */
static Range resistor_rungs(const DesignTarget *target)
{
    const double least =
        clamp(design_resistance(target).min, DESIGN_RESISTORS.max / 100, 10 * DESIGN_RESISTORS.max);
    return (Range){preferred_rung_above(target->series, least),
                   preferred_rung_above(target->series, DESIGN_RESISTORS.max)};
}

static void try_shape(const DesignTarget *target, size_t order, double r1, double r2, double q,
                      double *trial_duty, Design *best)
{
    Circuit ideal = target->pin;
    const double first = preferred_nearest(target->series, FIRST_STAGE_SHARE * r1);
    if (order == 3 && first < design_resistance(target).min)
        return;
    ideal.stage_count = order - 1;
    ideal.stages[0] = (Stage){.r = first, .c = target->period / first};
    ideal.stages[order - 2] = sallen_key(r1, r2, 1 / target->period, q);
    circuit_scale(&ideal, CAPACITOR,
                  design_least_scale(target, &ideal, *trial_duty, ROUGH_HALVINGS));

    /* Rounding may leave too much ripple; then all the capacitors grow by part of a rung. */
    for (int tries = 0; tries < 4; tries++) {
        Circuit real = ideal;
        if (!buy_capacitors(&real, target->series))
            return;
        Network *network = design_network(&real);
        const bool met = design_consider(target, network, trial_duty, best);
        network_free(network);
        if (met)
            return;
        circuit_scale(&ideal, CAPACITOR, pow(10, 0.25 / target->series));
    }
}

Design design_active(const DesignTarget *target, size_t order)
{
    const Range rungs = resistor_rungs(target);
    const int stride = (target->series + 11) / 12;
    double trial_duty = design_ideal_stage(target).ripple.duty;
    Design best = {.settling = INFINITY};
    for (int first = (int)rungs.min; first <= (int)rungs.max; first += stride)
        for (int second = first; second <= (int)lesser(first + 3 * stride, rungs.max);
             second += stride)
            for (int step = 0; step <= Q_STEPS; step++)
                try_shape(target, order, preferred_value(target->series, first),
                          preferred_value(target->series, second), LEAST_Q + step * Q_STEP,
                          &trial_duty, &best);
    return best;
}

/* How far the cutoff is off, and for a Sallen-Key a little of how far it is from flat. */
static double miss_of(const Network *network, double hertz)
{
    const Stage *stage = &network->circuit.stages[0];
    const double slope =
        stage->kind == STAGE_RC ? 0.5 : 1; /* of ln gain against ln f, at the cutoff */
    const double miss =
        fabs(log(sqrt(2) * cabs(response_at(network, hertz)) / network->circuit.dc_gain)) / slope;
    const double q = sqrt(stage->r * stage->r2 * stage->c / stage->c2) / (stage->r + stage->r2);
    return miss + (stage->kind == STAGE_RC ? 0 : fabs(log(q * sqrt(2))) / 4) +
           1e-4 * design_awkwardness(&network->circuit);
}

Design design_for_cutoff(const DesignTarget *target, double hertz, bool active)
{
    const int series = target->series;
    const Range allowed = design_resistance(target);
    const int most = preferred_rung_above(series, DESIGN_RESISTORS.max);
    const double omega = 2 * PI * hertz;
    Design best = {.settling = INFINITY};
    double least_miss = INFINITY;
    for (int first = preferred_rung_above(series, lesser(allowed.min, 10 * DESIGN_RESISTORS.max));
         first <= most; first++) {
        for (int second = first;
             second <= (active ? (int)lesser(first + series / 2.0, most) : first); second++) {
            const double r = preferred_value(series, first);
            const double seen = 1 / (1 / (r + target->pin.pins[0].r_high) +
                                     1 / target->pin.load); /* by the capacitor */
            Circuit circuit = target->pin;
            circuit.stage_count = 1;
            circuit.stages[0] =
                active ? sallen_key(r, preferred_value(series, second), omega, sqrt(0.5))
                       : (Stage){.r = r, .c = 1 / (omega * seen)};
            if ((!active && r > allowed.max) || !buy_capacitors(&circuit, series))
                continue;
            Network *network = design_network(&circuit);
            if (miss_of(network, hertz) < least_miss) {
                least_miss = miss_of(network, hertz);
                best = (Design){true, network->circuit,
                                .settling = steady_settling(network, target->band),
                                response_summarise(network).cutoff};
            }
            network_free(network);
        }
    }
    return best;
}
