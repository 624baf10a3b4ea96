#include "analysis/sound.h"

#include "analysis/spectrum.h"

/* Of the coupling to the speaker, in Hz: far below any note. */
#define CORNER 5

void sound_begin(Sound *sound, const Engine *engine, const Mapping *mapping, double from)
{
    const Circuit *pin = &engine->ladder.circuit;
    const bool has_rails = mapping_exists(mapping) && isfinite(range_width(mapping->limits));
    const double reach =
        has_rails ? range_width(mapping->limits) : (pin->high - pin->low) * mapping_gain(mapping);
    sampler_begin(&sound->sampler, engine, mapping, from, SOUND_RATE);
    sound->scale = 1 / reach;
    sound->steady_part = sampler_value(&sound->sampler, SAMPLED_OUTPUT);
}

float sound_next(Sound *sound)
{
    const double value = sampler_value(&sound->sampler, SAMPLED_OUTPUT) - sound->steady_part;
    sampler_advance(&sound->sampler);
    sound->steady_part += value * (2 * PI * CORNER / SOUND_RATE);
    return (float)clamp(sound->scale * value, -1, 1);
}

double sound_fold_back(const Ladder *ladder, double carrier)
{
    const double first_rate = (double)SAMPLER_FACTOR * SOUND_RATE;
    double worst = 0;
    for (int k = 1; k <= HARMONIC_LIMIT; k++) {
        const double frequency = k * carrier;
        const double folded = fabs(remainder(frequency, first_rate));
        const double line = 2 / (PI * k) * spectrum_response(ladder, &(Mapping){0}, frequency);
        if (frequency > first_rate / 2 && folded < SOUND_RATE / 2.0)
            worst = greater(worst, line * folded / frequency);
    }
    return worst;
}
