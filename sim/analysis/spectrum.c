#include "analysis/spectrum.h"

#include <complex.h>
#include <stdlib.h>

#include "analysis/measure.h"

/* Each stage is a divider. Working back from the load cancels nothing, as a sum of modes would. */
double spectrum_response(const Ladder *ladder, const Mapping *mapping, double frequency)
{
    const Circuit *circuit = &ladder->circuit;
    double complex volts = 1;
    double complex current = 1 / circuit->load;
    for (size_t i = circuit->stage_count; i-- > 0;) {
        current += volts * 2 * PI * frequency * circuit->stages[i].c * I;
        volts += current * (circuit->stages[i].r + (i == 0 ? circuit->pin_resistance : 0));
    }
    return mapping_gain(mapping) / cabs(volts);
}

/* Each pulse adds its own Fourier integral: its length, times a sinc, turned to its middle. */
static bool sum_pulses(const SpectrumQuestion *question, double fundamental, Spectrum *spectrum,
                       Error *error)
{
    double complex sums[HARMONIC_LIMIT] = {0};
    double high_time = 0;
    Source source = question->engine.source;
    for (Edge edge = {0}; edge.end < question->cycle * (1 - 1e-14);) {
        edge = source.kind->next(&source);
        const double length = lesser(edge.hold, question->cycle - edge.time);
        high_time += edge.high ? length : 0;
        for (size_t k = 0; edge.high && k < question->count; k++) {
            const double omega = 2 * PI * fundamental * (double)(k + 1);
            sums[k] +=
                2 * sin(omega * length / 2) / omega * cexp(-omega * (edge.time + length / 2) * I);
        }
        if (!progress_report(question->progress, "summing", edge.end / question->cycle, error))
            return false;
    }
    const Ladder *ladder = &question->engine.ladder;
    const Circuit *pin = &ladder->circuit;
    const double swing = pin->high - pin->low;
    spectrum->means[SAMPLED_PIN] = pin->low + swing * high_time / question->cycle;
    spectrum->means[SAMPLED_OUTPUT] =
        mapping_apply(question->mapping, spectrum->means[SAMPLED_PIN] * circuit_dc_gain(pin));
    if (fabs(spectrum->means[SAMPLED_OUTPUT]) <
        1e-12 * swing * spectrum_response(ladder, question->mapping, 0))
        spectrum->means[SAMPLED_OUTPUT] = 0;
    for (size_t k = 0; k < question->count; k++) {
        const double frequency = fundamental * (double)(k + 1);
        const double share = 2 * cabs(sums[k]) / question->cycle;
        const double amplitude =
            share < 1e-13 ? 0 : swing * share; /* what rounding leaves of none */
        spectrum->harmonics[spectrum->count++] = (Harmonic){
            frequency,
            {amplitude, amplitude * spectrum_response(ladder, question->mapping, frequency)}};
    }
    spectrum->exact = true;
    return true;
}

bool spectrum_make(const SpectrumQuestion *question, Spectrum *spectrum, Error *error)
{
    *spectrum = (Spectrum){0};
    if (!range_is_empty(question->window) && !spectrum_sample(question, spectrum, error))
        return false;
    const double fundamental = question->fundamental > 0
                                   ? question->fundamental
                                   : spectrum_find_fundamental(spectrum, question->carrier);
    if (question->cycle > 0)
        return sum_pulses(question,
                          greater(round(fundamental * question->cycle), 1) / question->cycle,
                          spectrum, error);

    const double highest = spectrum->bin_width * (double)spectrum->bins[0].count;
    if (fundamental < 6 * spectrum->bin_width * (1 - 1e-3))
        return FAIL(
            error,
            "the run holds too few cycles to tell their harmonics apart; give a longer --duration");
    for (size_t k = 1; k <= question->count && (double)k * fundamental < highest; k++) {
        Harmonic *harmonic = &spectrum->harmonics[spectrum->count++];
        *harmonic = spectrum_line_at(spectrum, (double)k * fundamental);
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
