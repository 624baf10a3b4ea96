#include "analysis/sound.h"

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
