#include "analysis/report.h"

#include <float.h>

#include "base/quantity.h"
#include "circuit/steady.h"

/* Tracking costs several times what the run does, so a longer one has to ask for it with a band. */
#define TRACKED_PERIODS 1e5

static void check_settled(Scenario *scenario, const Run *run)
{
    const Engine engine = scenario_engine(scenario);
    if (!scenario_is_fixed_pwm(scenario)) {
        if (scenario->start.kind == START_AT_VOLTAGE && run->duration < network_tau(engine.network))
            warnings_add(&scenario->warnings,
                         "the run is shorter than \u03c4, so the output has not caught up with the "
                         "pin; give a longer --duration");
        return;
    }
    const Steady steady = steady_of_engine(&engine);
    const double step = fabs(steady.mean - engine_output(&engine));
    const double swing = circuit_swing(&scenario->circuit);
    const double settled = steady_reached(&engine, SETTLING_BAND * greater(step, 1e-6 * swing));
    if (isinf(settled))
        warnings_add(&scenario->warnings,
                     "the output never settles, since nothing damps one of the circuit's modes; a "
                     "real circuit has some resistance or leakage");
    else if (run->duration < settled)
        warnings_add(&scenario->warnings,
                     "the run ended at %s, before the output had settled; that takes %s, so give a "
                     "longer --duration, or --set start=steady",
                     quantity_brief(run->duration, UNIT_SECOND).text,
                     quantity_label(settled, UNIT_SECOND, 3).text);
}

static bool covers_whole_periods(Range window, double period)
{
    const double periods = range_width(window) / period;
    const double rounding = 1e-9 + 8 * DBL_EPSILON * window.max / period;
    return round(periods) > 0 && fabs(periods - round(periods)) <= rounding;
}

static bool track(Scenario *scenario, Range window, const Progress *progress, Report *report,
                  Error *error)
{
    const Band band = scenario->band;
    const double swing = circuit_swing(&scenario->circuit);
    if (!scenario->pwm.script || scenario->device.kind ||
        !network_is_plain_filter(scenario->network) ||
        (scenario->circuit.dc_gain != 1 && scenario->circuit.stage_count == 0) ||
        scenario->circuit.dc_gain == 0 ||
        (!band.given && window.max > TRACKED_PERIODS * scenario->pwm.period))
        return true;
    if (!tracking_measure(scenario_engine(scenario), window,
                          band.size * (band.in_volts ? 1 : swing), progress, &report->tracking,
                          error))
        return false;
    report->tracked = !report->tracking.abandoned;
    if (report->tracking.abandoned)
        warnings_add(
            &scenario->warnings,
            "the script has many steps to each PWM period, and the pin follows only the one "
            "in which a period begins; how well it is tracked is not measured");
    return true;
}

bool report_make(Scenario *scenario, Range window, const Progress *progress, Report *report,
                 Error *error)
{
    const Engine engine = scenario_engine(scenario);
    *report = (Report){.scenario = scenario};
    if (!run_measure(engine, scenario->duration, window, progress, &report->run, error) ||
        !run_firmware(scenario, scenario->duration, progress, error) ||
        !mapped_measure(engine, &scenario->mapping, &report->run, progress, &report->mapped, error))
        return false;
    check_settled(scenario, &report->run);
    report->part_period =
        scenario_is_fixed_pwm(scenario) && !covers_whole_periods(window, scenario->pwm.period);
    if (report->part_period)
        warnings_add(
            &scenario->warnings,
            "the time measured is %.6g periods, and theory is for whole periods, so the two "
            "will differ; to compare them, measure a multiple of %s",
            range_width(window) / scenario->pwm.period,
            quantity_brief(scenario->pwm.period, UNIT_SECOND).text);
    return track(scenario, window, progress, report, error);
}

Dimming report_dimming(const Report *report)
{
    const Measure *measure = &report->run.measure;
    return device_dimming(&report->scenario->device, report->scenario->circuit.pins[0].high,
                          measure->time_high.total / measure->time.total);
}
