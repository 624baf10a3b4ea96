/* The spectrum of a stretch that need not repeat: kissfft, on band-limited samples under a taper.
 */
#include <kiss_fftr.h>

#include "analysis/spectrum.h"
#include "analysis/taper.h"
#include "circuit/measure.h"

enum { FEWEST_SAMPLES = 1 << 10, MOST_SAMPLES = 1 << 19, MOST_CAPTURE_SAMPLES = 1 << 16 };

/* The mean of the taper, and the power that a line of amplitude 1 spreads over its bins. */
#define TAPER_MEAN 0.35875
#define TAPER_BANDWIDTH 2.00435

/* The taper's side lobes are 92 dB down. Peaks 80 dB below the strongest may be no more than those.
 */
#define FAINTEST_PEAK 1e-4

/* The mean is taken out first, so that it does not leak into the lowest bins. */
static void transform(const double *samples, size_t count, double *mean, Numbers *bins)
{
    kiss_fft_scalar *tapered = memory_allocate(count, sizeof *tapered);
    kiss_fft_cpx *lines = memory_allocate(count / 2 + 1, sizeof *lines);
    kiss_fftr_cfg plan = kiss_fftr_alloc((int)count, 0, NULL, NULL);
    if (!plan)
        memory_exhausted();
    const double total = TAPER_MEAN * (double)count;
    *mean = 0;
    for (size_t i = 0; i < count; i++)
        *mean += samples[i] * taper_at((double)i / (double)count) / total;
    for (size_t i = 0; i < count; i++)
        tapered[i] = (kiss_fft_scalar)((samples[i] - *mean) * taper_at((double)i / (double)count));
    kiss_fftr(plan, tapered, lines);

    bins->count = (size_t)(SAMPLER_BAND * (double)count);
    bins->items = memory_allocate(bins->count, sizeof *bins->items);
    for (size_t i = 0; i < bins->count; i++)
        bins->items[i] = 2 * hypot((double)lines[i].r, (double)lines[i].i) / total;
    kiss_fftr_free(plan);
    free(lines);
    free(tapered);
}

bool spectrum_sample(const SpectrumRequest *request, Spectrum *spectrum, Error *error)
{
    const double span = range_width(request->window);
    const double wanted =
        2.5 * greater(3.5 * request->carrier, (double)request->count * request->fundamental) * span;
    const size_t count = (size_t)clamp(exp2(ceil(log2(wanted))), FEWEST_SAMPLES, MOST_SAMPLES);
    const double rate = (double)count / span;
    Engine engine = request->engine;
    if (!measure_until(&engine, greater(sampler_lead_in(request->window.min, rate), 0), NULL,
                       request->progress, request->window.max, error))
        return false;

    Sampler *sampler = NEW(Sampler);
    double *samples = memory_allocate(SAMPLED_COUNT * count, sizeof *samples);
    bool fine = true;
    sampler_begin(sampler, &engine, request->mapping, request->window.min, rate);
    for (size_t i = 0; fine && i < count; i++) {
        for (Sampled which = 0; which < SAMPLED_COUNT; which++)
            samples[which * count + i] = sampler_value(sampler, which);
        sampler_advance(sampler);
        fine = progress_report(request->progress, "sampling", (double)i / (double)count, error);
    }
    for (Sampled which = 0; fine && which < SAMPLED_COUNT; which++)
        transform(samples + which * count, count, &spectrum->means[which], &spectrum->bins[which]);
    spectrum->bin_width = 1 / span;
    free(samples);
    free(sampler);
    return fine;
}

/* Where there are more samples than the FFT takes, each of its own is the mean of several. */
void spectrum_of_wave(const Wave *wave, Range times, Sampled which, Spectrum *spectrum)
{
    const Wave part = wave_part(wave, times);
    const size_t count = (size_t)clamp(exp2(ceil(log2((double)part.count + 1))), FEWEST_SAMPLES,
                                       MOST_CAPTURE_SAMPLES);
    const double step = range_width(times) / (double)count;
    const double mean = wave_summarise(&part).mean;
    double *samples = memory_allocate(count, sizeof *samples);
    for (size_t i = 0; i < count; i++) {
        const double from = times.min + (double)i * step;
        const Wave within = wave_part(&part, (Range){from, from + step});
        const double value =
            within.count > 2 ? wave_summarise(&within).mean : wave_at(wave, from + step / 2);
        samples[i] = isnan(value) ? mean : value;
    }
    transform(samples, count, &spectrum->means[which], &spectrum->bins[which]);
    const size_t real_bins =
        part.count / 2 > 4 ? part.count / 2 : 4; /* above those there are only images */
    spectrum->bins[which].count = fewer(spectrum->bins[which].count, real_bins);
    spectrum->bin_width = 1 / range_width(times);
    free(samples);
}

/* Summing the power of the whole lobe makes it all one where the line falls between bins. */
Harmonic spectrum_line_at(const Spectrum *spectrum, Sampled which, double frequency)
{
    const size_t middle = (size_t)round(frequency / spectrum->bin_width);
    if (spectrum->exact)
        return (Harmonic){frequency,
                          {spectrum->bins[0].items[middle], spectrum->bins[1].items[middle]}};
    const size_t reach = TAPER_LOBE - 1; /* the lobe's last bin holds less than a millionth */
    double powers[SAMPLED_COUNT] = {0};
    double moment = 0;
    for (size_t i = middle - fewer(middle, reach);
         i <= middle + reach && i < spectrum->bins[0].count; i++) {
        for (size_t signal = 0; signal < SAMPLED_COUNT; signal++)
            powers[signal] += pow(spectrum->bins[signal].items[i], 2);
        moment += (double)i * pow(spectrum->bins[which].items[i], 2);
    }
    return (Harmonic){powers[which] > 0 ? spectrum->bin_width * moment / powers[which] : frequency,
                      {sqrt(powers[0] / TAPER_BANDWIDTH), sqrt(powers[1] / TAPER_BANDWIDTH)}};
}

static size_t strongest_bin(const Numbers *bins, size_t end)
{
    size_t best = 0;
    for (size_t i = 1; i < fewer(end, bins->count); i++)
        if (bins->items[i] > bins->items[best])
            best = i;
    return best;
}

double spectrum_find_fundamental(const Spectrum *spectrum, double carrier)
{
    const Numbers *bins = &spectrum->bins[SAMPLED_PIN];
    const size_t tone =
        strongest_bin(bins, (size_t)lesser(carrier / 2 / spectrum->bin_width, (double)bins->count));
    const size_t any = strongest_bin(bins, bins->count);
    const size_t chosen = bins->items[tone] > 0.02 * bins->items[any] ? tone : any;
    return spectrum_line_at(spectrum, SAMPLED_PIN, (double)chosen * spectrum->bin_width).frequency;
}

static bool is_line(const Spectrum *spectrum, size_t bin, double faintest)
{
    const Numbers *bins = &spectrum->bins[SAMPLED_OUTPUT];
    if (spectrum->exact)
        return bins->items[bin] > 0;
    if (bin < TAPER_LOBE || bin + TAPER_LOBE >= bins->count || bins->items[bin] <= faintest)
        return false;
    for (size_t apart = 1; apart < TAPER_LOBE; apart++)
        if (bins->items[bin - apart] >= bins->items[bin] ||
            bins->items[bin + apart] > bins->items[bin])
            return false;
    return true;
}

static void insert_if_strong(Spectrum *spectrum, Harmonic line)
{
    Harmonic *strongest = spectrum->strongest;
    size_t place = spectrum->strongest_count;
    while (place > 0 &&
           strongest[place - 1].amplitudes[SAMPLED_OUTPUT] < line.amplitudes[SAMPLED_OUTPUT])
        place--;
    if (place == STRONGEST_LIMIT)
        return;
    spectrum->strongest_count = fewer(spectrum->strongest_count + 1, STRONGEST_LIMIT);
    for (size_t i = spectrum->strongest_count - 1; i > place; i--)
        strongest[i] = strongest[i - 1];
    strongest[place] = line;
}

void spectrum_find_strongest(Spectrum *spectrum)
{
    const Numbers *bins = &spectrum->bins[SAMPLED_OUTPUT];
    const double faintest = FAINTEST_PEAK * bins->items[strongest_bin(bins, bins->count)];
    for (size_t bin = 1; bin < bins->count; bin++)
        if (is_line(spectrum, bin, faintest))
            insert_if_strong(spectrum, spectrum_line_at(spectrum, SAMPLED_OUTPUT,
                                                        (double)bin * spectrum->bin_width));
}
