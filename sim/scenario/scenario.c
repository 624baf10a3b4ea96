#include "scenario/scenario.h"

#include "base/quantity.h"
#include "circuit/steady.h"

void scenario_free(Scenario *scenario)
{
    if (!scenario)
        return;
    free(scenario->title);
    free(scenario->caption);
    free(scenario->lab);
    free(scenario->source_path);
    firmware_free(scenario->firmware);
    script_free(&scenario->script);
    capture_free(&scenario->capture);
    names_free(&scenario->warnings);
    free(scenario);
}

Engine scenario_engine(const Scenario *scenario)
{
    Source source = source_pwm(scenario->pwm);
    if (scenario->type != SOURCE_PWM)
        source = scenario->firmware ? firmware_source(scenario->firmware)
                                    : source_replay(&scenario->trace, scenario->loop);
    return engine_make(&scenario->circuit, source, scenario->start);
}

double scenario_settling(const Scenario *scenario, const Ladder *ladder)
{
    const Circuit *circuit = &ladder->circuit;
    const double step =
        scenario_is_fixed_pwm(scenario)
            ? steady_mean(circuit, pwm_round_duty(&scenario->pwm, scenario->pwm.duty)) -
                  scenario->start.volts
            : steady_mean(circuit, 1) - steady_mean(circuit, 0);
    return steady_settling(ladder,
                           scenario->band.size / (scenario->band.in_volts ? fabs(step) : 1));
}

Label scenario_band_label(const Scenario *scenario)
{
    const Band band = scenario->band;
    return band.in_volts ? quantity_brief(band.size, UNIT_VOLT)
                         : label_format("%g %%", 100 * band.size);
}

double scenario_period(const Scenario *scenario)
{
    if (scenario->type == SOURCE_PWM)
        return scenario->pwm.period;
    if (scenario->firmware)
        return scenario->firmware->period;
    const double typical = trace_timing(&scenario->trace).period;
    return isnan(typical) ? scenario_source_length(scenario) : typical;
}

double scenario_duty(const Scenario *scenario)
{
    if (scenario->firmware)
        return scenario->firmware->duty_moves ? NAN : scenario->firmware->duty;
    return scenario_is_fixed_pwm(scenario) ? pwm_round_duty(&scenario->pwm, scenario->pwm.duty)
                                           : NAN;
}

double scenario_source_length(const Scenario *scenario)
{
    if (scenario->type == SOURCE_PWM)
        return scenario->script.length;
    return scenario->firmware ? scenario->duration : scenario->trace.to - scenario->trace.from;
}

double scenario_cycle(const Scenario *scenario)
{
    return scenario->pwm.script ? script_cycle(&scenario->script)
                                : scenario_source_length(scenario);
}
