/* The harmonics of the pin and of the output. Amplitudes are peak values. */
#pragma once

#include "analysis/sampler.h"
#include "base/progress.h"

enum { HARMONIC_LIMIT = 1000 };

typedef struct {
    double frequency;
    double amplitudes[SAMPLED_COUNT];
} Harmonic;

typedef struct {
    Engine engine; /* at time 0 */
    const Mapping *mapping;
    double carrier;     /* the PWM's frequency */
    double cycle;       /* in which the edges repeat from time 0 on; 0 if they do not */
    double fundamental; /* 0 to look for it */
    Range window;       /* to be sampled; empty if the exact harmonics are all that is wanted */
    size_t count;       /* of harmonics */
    const Progress *progress;
} SpectrumQuestion;

typedef struct {
    bool exact;
    double means[SAMPLED_COUNT];
    Harmonic harmonics[HARMONIC_LIMIT]; /* from the fundamental, but none beyond what was sampled */
    size_t count;

    double bin_width; /* in Hz; 0 if nothing was sampled */
    Numbers bins[SAMPLED_COUNT];
} Spectrum;

/* Given a cycle, the harmonics are exact, from the edges, and of the steady state. The caller sees
 * to it that the mapping then does not clip. Call spectrum_free whatever the outcome. */
bool spectrum_make(const SpectrumQuestion *question, Spectrum *spectrum, Error *error);
void spectrum_free(Spectrum *spectrum);

/* The RMS of the harmonics from the second on, over that of the fundamental. */
double spectrum_distortion(const Spectrum *spectrum, Sampled which);

/* The size of the output for a sine of size 1 at the pin, short of any clipping. */
double spectrum_response(const Ladder *ladder, const Mapping *mapping, double frequency);

/* The two halves of spectrum_make. */
bool spectrum_sample(const SpectrumQuestion *question, Spectrum *spectrum, Error *error);

/* The line that lies about `frequency` among the bins: where it really is, and its amplitude. */
Harmonic spectrum_line_at(const Spectrum *spectrum, double frequency);

/* The strongest line below the carrier, if there is one worth the name; or else the strongest. */
double spectrum_find_fundamental(const Spectrum *spectrum, double carrier);
