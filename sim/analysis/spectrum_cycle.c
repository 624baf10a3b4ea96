/* The spectrum of edges that repeat. Its lines are at the multiples of 1/cycle. */
#include <complex.h>
#include <kiss_fftr.h>

#include "analysis/spectrum.h"

/* Lines are found up to this multiple of the PWM frequency, and twice as many as are listed. */
enum { CARRIER_MULTIPLES = 4, FEWEST_LINES = 2 * STRONGEST_LIMIT };

/* With this many points of the FFT to each line, what aliases is down to 7^-4, or 0.04 %. */
enum { POINTS_PER_LINE = 8, FEWEST_POINTS = 1 << 10 };

/* What rounding leaves of a line that is not there, and of a mean of 0, as shares of the swing. */
#define NO_LINE 1e-13
#define NO_MEAN 1e-12

/* Takes the next pulse of the cycle; a low stretch is a pulse of no length. False at the end. */
static bool next_pulse(Source *source, double cycle, Edge *edge)
{
    if (edge->end >= cycle * (1 - 1e-14))
        return false;
    *edge = source->kind->next(source);
    edge->hold = edge->high ? lesser(edge->hold, cycle - edge->time) : 0;
    return true;
}

static Harmonic line_of_share(const SpectrumRequest *request, double frequency, double share)
{
    const Network *network = request->engine.network;
    const double pin = share < NO_LINE ? 0 : share * circuit_swing(&network->circuit);
    return (Harmonic){
        frequency,
        {pin, pin > 0 ? pin * spectrum_response(network, request->mapping, frequency) : 0}};
}

/* Each pulse adds its own Fourier integral: its length, times a sinc, turned to its middle. */
bool spectrum_sum_pulses(const SpectrumRequest *request, Harmonic *lines, size_t count,
                         double *means, Error *error)
{
    double complex sums[HARMONIC_LIMIT] = {0};
    double high_time = 0;
    Source source = request->engine.tracks[0].source;
    for (Edge pulse = {0}; next_pulse(&source, request->cycle, &pulse);) {
        high_time += pulse.hold;
        for (size_t k = 0; pulse.high && k < count; k++) {
            const double omega = 2 * PI * lines[k].frequency;
            sums[k] += 2 * sin(omega * pulse.hold / 2) / omega *
                       cexp(-omega * (pulse.time + pulse.hold / 2) * I);
        }
        if (!progress_report(request->progress, "summing", pulse.end / request->cycle, error))
            return false;
    }
    for (size_t k = 0; k < count; k++)
        lines[k] = line_of_share(request, lines[k].frequency, 2 * cabs(sums[k]) / request->cycle);

    const Circuit *pin = &request->engine.network->circuit;
    const double swing = circuit_swing(pin);
    const double gain = spectrum_response(request->engine.network, request->mapping, 0);
    means[SAMPLED_PIN] = pin->pins[0].low + swing * high_time / request->cycle;
    means[SAMPLED_OUTPUT] =
        mapping_apply(request->mapping, pin->dc_offset + means[SAMPLED_PIN] * pin->dc_gain);
    if (fabs(means[SAMPLED_OUTPUT]) < NO_MEAN * swing * gain)
        means[SAMPLED_OUTPUT] = 0;
    return true;
}

/* Shares a step among the four points around it, by the cubic B-spline. */
static void spread_step(double *steps, size_t count, double place, double step)
{
    const double u = place - floor(place);
    const double v = 1 - u;
    const double shares[] = {v * v * v, 4 - 3 * u * u * (1 + v), 4 - 3 * v * v * (1 + u),
                             u * u * u};
    for (size_t i = 0; i < COUNT_OF(shares); i++)
        steps[((size_t)place + i) % count] += step * shares[i] / 6;
}

/* The pin's wave from 0 to 1 at `count` points, less some constant, and with its edges smoothed. */
static bool smooth_wave(const SpectrumRequest *request, kiss_fft_scalar *wave, size_t count,
                        Error *error)
{
    const double points_per_second = (double)count / request->cycle;
    double *steps = memory_allocate(count, sizeof *steps);
    Source source = request->engine.tracks[0].source;
    bool fine = true;
    for (Edge pulse = {0}; fine && next_pulse(&source, request->cycle, &pulse);) {
        if (pulse.high) {
            spread_step(steps, count, pulse.time * points_per_second, 1);
            spread_step(steps, count, (pulse.time + pulse.hold) * points_per_second, -1);
        }
        fine = progress_report(request->progress, "summing", pulse.end / request->cycle, error);
    }
    double level = 0;
    for (size_t i = 0; i < count; i++) {
        level += steps[i];
        wave[i] = (kiss_fft_scalar)level;
    }
    free(steps);
    return fine;
}

/* One FFT of the smoothed wave gives every line. The smoothing has lowered each by sinc³. */
bool spectrum_of_cycle(const SpectrumRequest *request, size_t most, Spectrum *spectrum,
                       Error *error)
{
    const double fundamental = request->fundamental > 0 ? request->fundamental : request->carrier;
    const double highest =
        greater(CARRIER_MULTIPLES * request->carrier, (double)request->count * fundamental);
    const size_t lines = (size_t)clamp(round(highest * request->cycle), FEWEST_LINES, (double)most);
    const size_t count =
        (size_t)greater(exp2(ceil(log2((double)lines * POINTS_PER_LINE))), FEWEST_POINTS);
    kiss_fft_scalar *wave = memory_allocate(count, sizeof *wave);
    kiss_fft_cpx *transform = memory_allocate(count / 2 + 1, sizeof *transform);
    kiss_fftr_cfg plan = kiss_fftr_alloc((int)count, 0, NULL, NULL);
    if (!plan)
        memory_exhausted();
    const bool fine = smooth_wave(request, wave, count, error);
    kiss_fftr(plan, wave, transform);

    spectrum->exact = true;
    spectrum->bin_width = 1 / request->cycle;
    for (Sampled which = 0; which < SAMPLED_COUNT; which++)
        spectrum->bins[which] =
            (Numbers){memory_allocate(lines + 1, sizeof(double)), lines + 1, lines + 1};
    for (size_t k = 1; k <= lines; k++) {
        const double angle = PI * (double)k / (double)count;
        const double share = 2 * hypot((double)transform[k].r, (double)transform[k].i) /
                             (double)count / pow(sin(angle) / angle, 3);
        const Harmonic line = line_of_share(request, (double)k / request->cycle, share);
        for (Sampled which = 0; which < SAMPLED_COUNT; which++)
            spectrum->bins[which].items[k] = line.amplitudes[which];
    }
    kiss_fftr_free(plan);
    free(transform);
    free(wave);
    return fine;
}
