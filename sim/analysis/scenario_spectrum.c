#include "analysis/scenario_spectrum.h"

#include "analysis/run.h"
#include "circuit/steady.h"

enum { CYCLES_SAMPLED = 16 };

static bool is_whole(double count)
{
    return count > 0.5 && fabs(count - round(count)) < 1e-9;
}

/* A script's edges repeat only if it lasts a whole number of periods. */
static double exact_cycle(const Scenario *scenario)
{
    const double length = scenario_source_length(scenario);
    if (!network_is_plain_filter(scenario->network) || scenario->pwm.dithered)
        return 0;
    if (scenario_is_fixed_pwm(scenario))
        return scenario->pwm.period;
    if (!scenario->loop)
        return 0;
    return scenario->type == SOURCE_TRACE || is_whole(length / scenario->pwm.period) ? length : 0;
}

/* 0 if the scenario does not say. */
static double stated_fundamental(const Scenario *scenario)
{
    if (scenario_is_fixed_pwm(scenario))
        return 1 / scenario->pwm.period;
    if (!scenario->pwm.script)
        return 0;
    const double cycle = script_cycle(&scenario->script);
    return cycle < scenario->script.length ? 1 / cycle : 0;
}

bool scenario_spectrum(const Scenario *scenario, Range times, size_t count,
                       const Progress *progress, Spectrum *spectrum, Error *error)
{
    const bool fixed = scenario_is_fixed_pwm(scenario);
    const bool constant = scenario_is_constant(scenario);
    SpectrumRequest request = {scenario_engine(scenario),
                               &scenario->mapping,
                               1 / scenario_period(scenario),
                               .fundamental = stated_fundamental(scenario),
                               .window = times,
                               .count = count,
                               .progress = progress};
    *spectrum = (Spectrum){0};
    if (range_is_empty(times) && !constant && !scenario->loop)
        request.window = (Range){0, scenario->duration};
    if (!range_is_empty(request.window))
        return spectrum_make(&request, spectrum, error);

    /* It goes on for ever, so look at it once it has settled. */
    const double pattern = greater(scenario_source_length(scenario),
                                   (constant && !fixed ? PATTERN_PERIODS / CYCLES_SAMPLED : 1) *
                                       scenario_period(scenario));
    const double note = request.fundamental > 0 ? 1 / request.fundamental : pattern;
    const double settled = scenario->network->average->decays
                               ? lesser(steady_settling(scenario->network, 1e-6),
                                        (fixed ? 1e12 : 1e7) / request.carrier)
                               : 0;
    const Range linear = mapping_linear_part(&scenario->mapping);
    Run run = {.measure.output = RANGE_EMPTY};
    if (isfinite(linear.min) &&
        !run_measure(request.engine, settled + pattern, (Range){settled, settled + pattern},
                     progress, &run, error))
        return false;
    const bool clips = run.measure.output.min < linear.min || run.measure.output.max > linear.max;
    request.cycle = clips ? 0 : exact_cycle(scenario);
    if (request.cycle == 0)
        request.window =
            (Range){settled, settled + note * (note < pattern ? 4 : 1) * CYCLES_SAMPLED};
    return spectrum_make(&request, spectrum, error);
}
