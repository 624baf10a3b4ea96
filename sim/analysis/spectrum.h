/* The harmonics of the pin and of the output. Amplitudes are peak values. */
#pragma once

#include "analysis/sampler.h"
#include "base/progress.h"
#include "base/wave.h"

enum { HARMONIC_LIMIT = 1000, STRONGEST_LIMIT = 10 };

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
    Range window;       /* to be sampled, if there is no cycle */
    size_t count;       /* of harmonics */
    const Progress *progress;
} SpectrumRequest;

typedef struct {
    bool exact;
    double means[SAMPLED_COUNT];
    Harmonic harmonics[HARMONIC_LIMIT]; /* from the fundamental, but none beyond what was sampled */
    size_t count;

    /* The output's strongest lines among the bins, harmonics or not; the strongest first. */
    Harmonic strongest[STRONGEST_LIMIT];
    size_t strongest_count;

    /* If `exact`, each bin is one line of the cycle. Otherwise a line spreads over several. */
    double bin_width; /* in Hz */
    Numbers bins[SAMPLED_COUNT];
} Spectrum;

/* Given a cycle, the harmonics are exact, from the edges, and of the steady state. The caller sees
 * to it that the mapping then does not clip. Call spectrum_free whatever the outcome. */
bool spectrum_make(const SpectrumRequest *request, Spectrum *spectrum, Error *error);
void spectrum_free(Spectrum *spectrum);

/* The RMS of the harmonics from the second on, over that of the fundamental. */
double spectrum_distortion(const Spectrum *spectrum, Sampled which);

/* The size of the output for a sine of size 1 at the pin, short of any clipping. */
double spectrum_response(const Network *network, const Mapping *mapping, double frequency);

static inline double spectrum_highest(const Spectrum *spectrum)
{
    return spectrum->bin_width * (double)(spectrum->bins[0].count - 1);
}

/* These two fill only the bins: from the request's window, or `most` lines at most of its cycle.
 */
bool spectrum_sample(const SpectrumRequest *request, Spectrum *spectrum, Error *error);
bool spectrum_of_cycle(const SpectrumRequest *request, size_t most, Spectrum *spectrum,
                       Error *error);

/* The bins of one signal, from a part of a capture. Both signals' parts must be equally long. */
void spectrum_of_wave(const Wave *wave, Range times, Sampled which, Spectrum *spectrum);

/* Sets the means, and the amplitudes of lines that have their frequencies, exactly. */
bool spectrum_sum_pulses(const SpectrumRequest *request, Harmonic *lines, size_t count,
                         double *means, Error *error);

/* The line that lies about `frequency` among the bins: its amplitudes, and where it really is in
 * the signal `which`. */
Harmonic spectrum_line_at(const Spectrum *spectrum, Sampled which, double frequency);

/* Sets `strongest` from the bins. */
void spectrum_find_strongest(Spectrum *spectrum);

/* The strongest line below the carrier, if there is one worth the name; or else the strongest. */
double spectrum_find_fundamental(const Spectrum *spectrum, double carrier);
