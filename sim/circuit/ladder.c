#include "circuit/ladder.h"

#include <assert.h>
#include <float.h>
#include <math.h>

/* One column of the matrix that is being made orthogonal, and the rotations so far applied to it.
 */
typedef struct {
    double drops[LADDER_STAGE_LIMIT + 1]; /* one for each resistor, the load last */
    double mixture[LADDER_STAGE_LIMIT];
} JacobiColumn;

static double series_resistance(const Circuit *circuit, size_t stage)
{
    return circuit->stages[stage].r + (stage == 0 ? circuit->pin_resistance : 0);
}

/* At DC the capacitors carry no current, and the resistors are a divider. */
static double dc_gain_at(const Circuit *circuit, size_t node)
{
    if (isinf(circuit->load))
        return 1;
    double above = 0;
    double below = circuit->load;
    for (size_t i = 0; i < circuit->stage_count; i++)
        *(i <= node ? &above : &below) += series_resistance(circuit, i);
    return below / (above + below);
}

double circuit_dc_gain(const Circuit *circuit)
{
    return dc_gain_at(circuit, circuit->stage_count - 1);
}

static double dot(const JacobiColumn *a, const JacobiColumn *b)
{
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(a->drops); i++)
        sum += a->drops[i] * b->drops[i];
    return sum;
}

static void rotate(double *a, double *b, size_t count, double cosine, double sine)
{
    for (size_t i = 0; i < count; i++) {
        const double first = a[i];
        a[i] = cosine * first - sine * b[i];
        b[i] = sine * first + cosine * b[i];
    }
}

/* Turns two columns until they are at right angles. Returns false if they already were. */
static bool orthogonalise(JacobiColumn *a, JacobiColumn *b)
{
    const double aa = dot(a, a);
    const double bb = dot(b, b);
    const double ab = dot(a, b);
    if (fabs(ab) <= DBL_EPSILON * sqrt(aa * bb))
        return false;
    const double cotangent = (bb - aa) / (2 * ab); /* of twice the angle */
    const double tangent = copysign(1, cotangent) / (fabs(cotangent) + hypot(1, cotangent));
    const double cosine = 1 / hypot(1, tangent);
    rotate(a->drops, b->drops, COUNT_OF(a->drops), cosine, cosine * tangent);
    rotate(a->mixture, b->mixture, COUNT_OF(a->mixture), cosine, cosine * tangent);
    return true;
}

/* Scaled by √C, G is BᵀB, where row k of B is the drop across resistor k over √(R C). One-sided
 * Jacobi rotations of B's columns find the eigenvectors without ever forming G, whose sums such as
 * 1/(1 Ω) + 1/(1 MΩ) would round away the slow mode of a lopsided ladder. */
static void find_modes(const Circuit *circuit, JacobiColumn *columns)
{
    const size_t order = circuit->stage_count;
    for (size_t k = 0; k < order; k++) {
        const double c = circuit->stages[k].c;
        const double onward = k + 1 < order ? series_resistance(circuit, k + 1) : circuit->load;
        columns[k] = (JacobiColumn){0};
        columns[k].drops[k] = 1 / sqrt(series_resistance(circuit, k) * c);
        columns[k].drops[k + 1] = -1 / sqrt(onward * c);
        columns[k].mixture[k] = 1;
    }
    bool turned = true;
    for (int sweep = 0; turned && sweep < 60; sweep++) { /* ten sweeps are usual */
        turned = false;
        for (size_t i = 0; i < order; i++)
            for (size_t j = i + 1; j < order; j++)
                turned |= orthogonalise(&columns[i], &columns[j]);
    }
    for (size_t i = 1; i < order; i++) {
        const JacobiColumn column = columns[i];
        size_t j = i;
        for (; j > 0 && dot(&columns[j - 1], &columns[j - 1]) > dot(&column, &column); j--)
            columns[j] = columns[j - 1];
        columns[j] = column;
    }
}

Ladder ladder_make(const Circuit *circuit)
{
    assert(circuit->stage_count >= 1 && circuit->stage_count <= LADDER_STAGE_LIMIT);
    Ladder ladder = {
        .circuit = *circuit, .order = circuit->stage_count, .output = circuit->stage_count - 1};
    JacobiColumn columns[LADDER_STAGE_LIMIT];
    find_modes(circuit, columns);

    double dc_gains[LADDER_STAGE_LIMIT] = {0};
    for (size_t node = 0; node < ladder.order; node++) {
        const double scale = sqrt(circuit->stages[0].c / circuit->stages[node].c);
        for (size_t i = 0; i < ladder.order; i++)
            ladder.shape[node][i] = columns[i].mixture[node] * scale;
        dc_gains[node] = dc_gain_at(circuit, node);
    }
    const Modes at_one_volt = ladder_modes(&ladder, dc_gains);
    for (size_t i = 0; i < ladder.order; i++) {
        ladder.rate[i] = dot(&columns[i], &columns[i]);
        ladder.gain[i] = at_one_volt.y[i];
    }
    if (ladder.order == 1) /* the same, without the rounding of a square root */
        ladder.rate[0] = 1 / (series_resistance(circuit, 0) * circuit->stages[0].c * dc_gains[0]);
    return ladder;
}

Modes ladder_modes(const Ladder *ladder, const double *volts)
{
    /* The shapes are orthonormal when each node is weighted by its capacitance. */
    const Stage *stages = ladder->circuit.stages;
    Modes modes = {{0}};
    for (size_t i = 0; i < ladder->order; i++)
        for (size_t node = 0; node < ladder->order; node++)
            modes.y[i] += ladder->shape[node][i] * (stages[node].c / stages[0].c) * volts[node];
    return modes;
}
