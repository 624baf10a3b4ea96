/* Evenly spaced, band-limited samples of a run.
 *
 * The wave's exact means over sixteenths of a sample go through a windowed sinc. That is flat to
 * 0.42 of the rate, and takes out what could fold into that band, except for lines near a multiple
 * of 16 times the rate: see sound_fold_back. */
#pragma once

#include "circuit/engine.h"
#include "circuit/mapping.h"

#define SAMPLER_BAND 0.42

enum { SAMPLER_FACTOR = 16, SAMPLER_TAPS = 48 * SAMPLER_FACTOR };

typedef enum { SAMPLED_PIN, SAMPLED_OUTPUT, SAMPLED_COUNT } Sampled;

typedef struct {
    Engine engine; /* half the taps ahead of the next sample */
    const Mapping *mapping;
    double start, step; /* of the means */
    uint64_t taken;
    double kernel[SAMPLER_TAPS];
    double means[SAMPLED_COUNT]
                [2 * SAMPLER_TAPS]; /* a ring, held twice so that it reads straight */
} Sampler;

/* The earliest time that the sample at `from` depends on. */
double sampler_lead_in(double from, double rate);

/* The first sample is at `from`. Whatever of the lead-in lies before the engine's time is taken to
 * be as that instant is. The output is sampled after the mapping. */
void sampler_begin(Sampler *sampler, const Engine *engine, const Mapping *mapping, double from,
                   double rate);

double sampler_value(const Sampler *sampler, Sampled which);
void sampler_advance(Sampler *sampler);
