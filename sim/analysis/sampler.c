#include "analysis/sampler.h"

#include "analysis/taper.h"

double sampler_lead_in(double from, double rate)
{
    return from - SAMPLER_TAPS / 2.0 / SAMPLER_FACTOR / rate;
}

static void make_kernel(double *kernel)
{
    double total = 0;
    for (int i = 0; i < SAMPLER_TAPS; i++) {
        const double x = PI * (i + 0.5 - SAMPLER_TAPS / 2.0) / SAMPLER_FACTOR;
        total += kernel[i] = sin(x) / x * taper_at((i + 0.5) / SAMPLER_TAPS);
    }
    for (int i = 0; i < SAMPLER_TAPS; i++)
        kernel[i] /= total;
}

static void take_mean(Sampler *sampler)
{
    Engine *engine = &sampler->engine;
    const double until = sampler->start + (double)(sampler->taken + 1) * sampler->step;
    double length = 0;
    double high = 0;
    double area = 0;
    for (Piece piece; until > 0 && engine_step(engine, until, &piece);) {
        Train train;
        length += piece.output.length;
        high += piece.high ? piece.output.length : 0;
        area += piece.output.length * curve_mean(&piece.output);
        if (piece.closes_period && engine_step_train(engine, until, &train)) {
            double mean;
            double unused;
            train_means(&train, &mean, &unused);
            length += train.count * timing_period(train.period.timing);
            high += train.count * train.period.timing.t1;
            area += train.count * timing_period(train.period.timing) * mean;
        }
    }
    const Circuit *pin = &engine->network->circuit;
    const double means[SAMPLED_COUNT] = {
        pin->pins[0].low + circuit_swing(pin) * (length > 0 ? high / length : engine->high),
        mapping_apply(sampler->mapping, length > 0 ? area / length : engine_output(engine)),
    };
    const size_t place = sampler->taken++ % SAMPLER_TAPS;
    for (size_t which = 0; which < SAMPLED_COUNT; which++)
        sampler->means[which][place] = sampler->means[which][place + SAMPLER_TAPS] = means[which];
}

void sampler_begin(Sampler *sampler, const Engine *engine, const Mapping *mapping, double from,
                   double rate)
{
    *sampler =
        (Sampler){*engine, mapping, sampler_lead_in(from, rate), .step = 1 / rate / SAMPLER_FACTOR};
    make_kernel(sampler->kernel);
    while (sampler->taken < SAMPLER_TAPS)
        take_mean(sampler);
}

double sampler_value(const Sampler *sampler, Sampled which)
{
    const double *means = &sampler->means[which][sampler->taken % SAMPLER_TAPS];
    double sums[4] = {0}; /* apart, so that the processor can add them all at once */
    for (size_t i = 0; i < SAMPLER_TAPS; i += COUNT_OF(sums))
        for (size_t k = 0; k < COUNT_OF(sums); k++)
            sums[k] += sampler->kernel[i + k] * means[i + k];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

void sampler_advance(Sampler *sampler)
{
    for (int i = 0; i < SAMPLER_FACTOR; i++)
        take_mean(sampler);
}
