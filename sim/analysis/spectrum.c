#include "analysis/spectrum.h"

#include <complex.h>

#include "circuit/response.h"

/* The lines of a cycle that are searched. Their FFT takes about 100 MB. */
enum { MOST_LINES = 1 << 19 };

double spectrum_response(const Network *network, const Mapping *mapping, double frequency)
{
    return mapping_gain(mapping) * cabs(response_at(network, frequency));
}

static int strongest_first(const void *a, const void *b)
{
    const double first = ((const Harmonic *)a)->amplitudes[SAMPLED_OUTPUT];
    const double second = ((const Harmonic *)b)->amplitudes[SAMPLED_OUTPUT];
    return (first < second) - (first > second);
}

/* The bins say where the lines are. Their amplitudes are then summed exactly. */
static bool sum_exact_lines(const SpectrumRequest *request, double fundamental, Spectrum *spectrum,
                            Error *error)
{
    fundamental = greater(round(fundamental * request->cycle), 1) / request->cycle;
    for (; spectrum->count < request->count; spectrum->count++)
        spectrum->harmonics[spectrum->count].frequency =
            fundamental * (double)(spectrum->count + 1);
    Harmonic *strongest = spectrum->strongest;
    if (!spectrum_sum_pulses(request, spectrum->harmonics, spectrum->count, spectrum->means,
                             error) ||
        !spectrum_sum_pulses(request, strongest, spectrum->strongest_count, spectrum->means, error))
        return false;
    qsort(strongest, spectrum->strongest_count, sizeof *strongest, strongest_first);
    while (spectrum->strongest_count > 0 &&
           strongest[spectrum->strongest_count - 1].amplitudes[SAMPLED_OUTPUT] == 0)
        spectrum->strongest_count--;
    return true;
}

bool spectrum_make(const SpectrumRequest *request, Spectrum *spectrum, Error *error)
{
    *spectrum = (Spectrum){0};
    if (!(request->cycle > 0 ? spectrum_of_cycle(request, MOST_LINES, spectrum, error)
                             : spectrum_sample(request, spectrum, error)))
        return false;
    spectrum_find_strongest(spectrum);
    const double fundamental = request->fundamental > 0
                                   ? request->fundamental
                                   : spectrum_find_fundamental(spectrum, request->carrier);
    if (request->cycle > 0)
        return sum_exact_lines(request, fundamental, spectrum, error);

    const double highest = spectrum->bin_width * (double)spectrum->bins[0].count;
    if (fundamental < 6 * spectrum->bin_width * (1 - 1e-3))
        return FAIL(
            error,
            "the run holds too few cycles to tell their harmonics apart; give a longer --duration");
    for (size_t k = 1; k <= request->count && (double)k * fundamental < highest; k++) {
        Harmonic *harmonic = &spectrum->harmonics[spectrum->count++];
        *harmonic = spectrum_line_at(spectrum, SAMPLED_PIN, (double)k * fundamental);
        harmonic->frequency = (double)k * fundamental;
    }
    return spectrum->count > 0 || FAIL(error, "the run is too long to be sampled finely enough; "
                                              "give a part of it, with --from and --to");
}

void spectrum_free(Spectrum *spectrum)
{
    for (size_t which = 0; which < SAMPLED_COUNT; which++)
        free(spectrum->bins[which].items);
}

double spectrum_distortion(const Spectrum *spectrum, Sampled which)
{
    double rest = 0;
    for (size_t k = 1; k < spectrum->count; k++)
        rest = hypot(rest, spectrum->harmonics[k].amplitudes[which]);
    return rest / spectrum->harmonics[0].amplitudes[which];
}
