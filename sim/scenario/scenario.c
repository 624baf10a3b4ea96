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
    network_free(scenario->network);
    for (size_t i = 0; i < scenario->other_count; i++)
        scenario_free(scenario->others[i]);
    script_free(&scenario->script);
    capture_free(&scenario->capture);
    names_free(&scenario->warnings);
    free(scenario);
}

bool scenario_is_constant(const Scenario *scenario)
{
    for (size_t i = 0; i < scenario->other_count; i++)
        if (!scenario_is_constant(scenario->others[i]))
            return false;
    return scenario->type == SOURCE_PWM && !scenario->pwm.script;
}

bool scenario_is_fixed_pwm(const Scenario *scenario)
{
    for (size_t i = 0; i < scenario->other_count; i++)
        if (scenario->others[i]->pwm.dithered ||
            scenario->others[i]->pwm.period != scenario->pwm.period)
            return false;
    return scenario_is_constant(scenario) && !scenario->pwm.dithered;
}

Range part_range(PartKind kind)
{
    if (kind == RESISTOR)
        return RESISTANCE_RANGE;
    if (kind == CAPACITOR)
        return CAPACITANCE_RANGE;
    return kind == INDUCTOR ? INDUCTANCE_RANGE : VOLTAGE_RANGE;
}

void scenario_sources(const Scenario *scenario, const Pwm *pwm, Source *sources)
{
    for (size_t k = 0; k < scenario->circuit.pin_count; k++) {
        const Scenario *own = k == 0 || scenario->firmware ? scenario : scenario->others[k - 1];
        Pwm settings = k == 0 ? *pwm : own->pwm;
        if (k > 0)
            pwm_follow(&settings, &scenario->pwm, pwm);
        if (own->firmware)
            sources[k] = firmware_source(own->firmware, k);
        else
            sources[k] = own->type == SOURCE_PWM ? source_pwm(settings)
                                                 : source_replay(&own->trace, own->loop);
    }
}

Engine scenario_engine(const Scenario *scenario)
{
    Source sources[PIN_LIMIT];
    scenario_sources(scenario, &scenario->pwm, sources);
    return engine_make(scenario->network, sources, scenario->start);
}

double scenario_settling(const Scenario *scenario)
{
    const Circuit *circuit = &scenario->circuit;
    const double whole = circuit_swing(circuit) * (circuit->dc_gain != 0 ? circuit->dc_gain : 1);
    const double step = scenario_is_fixed_pwm(scenario) && circuit->dc_gain != 0
                            ? circuit_mean(circuit, scenario_duty(scenario)) - scenario->start.volts
                            : whole;
    return steady_settling(scenario->network,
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
    const double duty = pwm_round_duty(&scenario->pwm, scenario->pwm.duty);
    if (!scenario_is_fixed_pwm(scenario))
        return NAN;
    return scenario->pwm.inverted ? 1 - duty : duty;
}

double scenario_source_length(const Scenario *scenario)
{
    if (scenario->type == SOURCE_PWM) {
        double length = scenario->script.length;
        for (size_t i = 0; i < scenario->other_count; i++)
            length = greater(length, scenario_source_length(scenario->others[i]));
        return length;
    }
    return scenario->firmware ? scenario->duration : scenario->trace.to - scenario->trace.from;
}

double scenario_cycle(const Scenario *scenario)
{
    return scenario->pwm.script ? script_cycle(&scenario->script)
                                : scenario_source_length(scenario);
}
