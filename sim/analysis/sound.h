/* The output as a speaker would play it. */
#pragma once

#include "analysis/sampler.h"

enum { SOUND_RATE = 48000 };

typedef struct {
    Sampler sampler;
    double scale;
    double steady_part; /* which a speaker does not pass */
} Sound;

/* As sampler_begin. */
void sound_begin(Sound *sound, const Engine *engine, const Mapping *mapping, double from);

/* From -1 to 1. A wave that swings as far as it can, from rail to rail, takes up half of that. */
float sound_next(Sound *sound);

/* The sampler first takes means at SAMPLER_FACTOR times the rate, 768 kHz. A line that is Δ from a
 * multiple f of that folds back to Δ, lowered only by Δ/f. This is the most that any harmonic of
 * the carrier can leave in the sound, as a share of the pin's swing. */
double sound_fold_back(const Network *network, double carrier);
