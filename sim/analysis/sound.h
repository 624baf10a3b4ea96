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
