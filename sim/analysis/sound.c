#include "analysis/sound.h"

#include "analysis/spectrum.h"
#include "circuit/response.h"

/* Of the coupling to the speaker, in Hz: far below any note. */
#define CORNER 5

void sound_begin(Sound *sound, const Engine *engine, const Mapping *mapping, double from)
{
    const Circuit *pin = &engine->network->circuit;
    const bool has_rails = mapping_exists(mapping) && isfinite(range_width(mapping->limits));
    const double reach = has_rails
                             ? range_width(mapping->limits)
                             : circuit_swing(pin) * mapping_gain(mapping) *
                                   (isfinite(pin->dc_gain) ? greater(fabs(pin->dc_gain), 1) : 1);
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

double sound_fold_back(const Network *network, double carrier)
{
    const double first_rate = (double)SAMPLER_FACTOR * SOUND_RATE;
    double worst = 0;
    for (int k = 1; k <= HARMONIC_LIMIT; k++) {
        const double frequency = k * carrier;
        const double folded = fabs(remainder(frequency, first_rate));
        if (frequency > first_rate / 2 && folded < SOUND_RATE / 2.0)
            worst = greater(worst, 2 / (PI * k) * cabs(response_at(network, frequency)) * folded /
                                       frequency);
    }
    return worst;
}
