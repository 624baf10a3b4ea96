#include "circuit/response.h"

#include <gsl/gsl_linalg.h>

#include "base/numbers.h"

/* The gain is smooth on these steps: in a decade, and across the width of each resonance. */
enum { STEPS_A_DECADE = 20, RESONANCE_STEPS = 16, HALVINGS = 60 };
/* This far beyond its poles, a response has reached its asymptote to 8 digits. */
#define BEYOND_POLES 1e4

/* C (jω − A)⁻¹ B + D. A sum over the modes would be quicker, but cancels to nothing in the stop
 * band. */
double complex response_at(const Network *network, double frequency)
{
    const Equations *equations = &network->average->equations;
    const size_t n = network->average->order;
    const size_t output = network->circuit.output;
    double complex factors[STORE_LIMIT * STORE_LIMIT];
    double complex x[STORE_LIMIT];
    size_t order[STORE_LIMIT];
    double complex response = (double)AT(equations->probes, output, n);
    if (frequency == 0 || n == 0)
        return network->circuit.dc_gain;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            factors[i * n + j] =
                CMPLX(-(double)AT(equations->slopes, i, j), i == j ? 2 * PI * frequency : 0);
        x[i] = (double)AT(equations->slopes, i, n);
    }

    gsl_matrix_complex_view matrix = gsl_matrix_complex_view_array((double *)factors, n, n);
    gsl_vector_complex_view vector = gsl_vector_complex_view_array((double *)x, n);
    gsl_permutation permutation = {n, order};
    int sign;
    gsl_linalg_complex_LU_decomp(&matrix.matrix, &permutation, &sign);
    if (gsl_linalg_complex_LU_svx(&matrix.matrix, &permutation, &vector.vector) != 0)
        return INFINITY;
    for (size_t i = 0; i < n; i++)
        response += (double)AT(equations->probes, output, i) * x[i];
    return response;
}

Range response_corners(const Network *network)
{
    const ModeList *modes = &network->average->modes;
    Range corners = RANGE_EMPTY;
    for (const Mode *mode = modes->items; mode < modes->items + modes->count; mode++)
        if (mode->rate != 0)
            range_include(&corners, cabs(mode->rate) / (2 * PI));
    return corners;
}

/* The caller frees them. */
static Numbers frequencies_to_scan(const Network *network)
{
    const ModeList *modes = &network->average->modes;
    const Range corners = response_corners(network);
    Numbers frequencies = {0};
    ARRAY_APPEND(&frequencies, 0);
    if (range_is_empty(corners))
        return frequencies;
    const int steps =
        (int)(STEPS_A_DECADE * log10(corners.max / corners.min * BEYOND_POLES * BEYOND_POLES));
    for (int i = 0; i <= steps; i++)
        ARRAY_APPEND(&frequencies,
                     corners.min / BEYOND_POLES * pow(10, (double)i / STEPS_A_DECADE));
    for (const Mode *mode = modes->items; mode < modes->items + modes->count; mode++)
        for (int i = -RESONANCE_STEPS; i <= RESONANCE_STEPS && mode->rings; i++)
            ARRAY_APPEND(&frequencies,
                         fabs(cimag(mode->rate) + creal(mode->rate) * i / 4) / (2 * PI));
    numbers_sort(frequencies.items, frequencies.count);
    return frequencies;
}

/* Between a frequency where the response is above that gain and one where it is below. */
static double find_crossing(const Network *network, double above, double below, double gain)
{
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (above + below) / 2;
        *(cabs(response_at(network, middle)) > gain ? &above : &below) = middle;
    }
    return below;
}

static Range find_pass_band(const Network *network, const Numbers *scan, size_t peak, double gain)
{
    const double *at = scan->items;
    size_t low = peak;
    size_t high = peak;
    while (low > 1 && cabs(response_at(network, at[low - 1])) > gain)
        low--;
    while (high + 1 < scan->count && cabs(response_at(network, at[high + 1])) > gain)
        high++;
    return (Range){find_crossing(network, at[low], at[low - 1], gain),
                   high + 1 < scan->count ? find_crossing(network, at[high], at[high + 1], gain)
                                          : INFINITY};
}

static double find_peak(const Network *network, Range within)
{
    for (int i = 0; i < HALVINGS; i++) {
        const double left = within.min + range_width(within) / 3;
        const double right = within.max - range_width(within) / 3;
        within = cabs(response_at(network, left)) < cabs(response_at(network, right))
                     ? (Range){left, within.max}
                     : (Range){within.min, right};
    }
    return range_middle(within);
}

ResponseSummary response_summarise(const Network *network)
{
    const double dc_gain = fabs(network->circuit.dc_gain);
    const double rounding = 1 + 1e-12;
    const Numbers scan = frequencies_to_scan(network);
    const double *at = scan.items;
    ResponseSummary summary = {dc_gain, NAN, dc_gain, 0, RANGE_EMPTY};
    bool seeks_cutoff = dc_gain > 0 && isfinite(dc_gain);
    size_t peak = 0;
    for (size_t i = 1; i < scan.count; i++) {
        const double gain = cabs(response_at(network, at[i]));
        if (seeks_cutoff && gain <= dc_gain / sqrt(2)) {
            summary.cutoff = find_crossing(network, at[i - 1], at[i], dc_gain / sqrt(2));
            seeks_cutoff = false;
        }
        if (gain > rounding * summary.peak_gain) {
            summary.peak_gain = gain;
            peak = i;
        }
    }
    if (peak > 0) {
        summary.peak_frequency = peak + 1 < scan.count
                                     ? find_peak(network, (Range){at[peak - 1], at[peak + 1]})
                                     : at[peak];
        summary.peak_gain =
            greater(summary.peak_gain, cabs(response_at(network, summary.peak_frequency)));
    }
    if (summary.peak_gain > 1e12 && !network->average->decays) /* only rounding kept it finite */
        summary.peak_gain = INFINITY;
    if (dc_gain == 0 && peak > 0 && isfinite(summary.peak_gain))
        summary.pass_band = find_pass_band(network, &scan, peak, summary.peak_gain / sqrt(2));
    free(scan.items);
    return summary;
}
