#include "analysis/run.h"
#include "avr/pin_detect.h"

#include <float.h>

Range run_last_period(double period, double duration)
{
    const double periods = floor(duration / period * (1 + 4 * DBL_EPSILON));
    return periods < 1 ? (Range){0, duration} : (Range){(periods - 1) * period, periods * period};
}

Range run_usual_window(const Scenario *scenario)
{
    const double end = scenario->duration;
    if (scenario_is_fixed_pwm(scenario))
        return run_last_period(scenario->pwm.period, end);
    return (Range){scenario_is_constant(scenario)
                       ? greater(end - PATTERN_PERIODS * scenario->pwm.period, 0)
                       : 0,
                   end};
}

bool run_measure(Engine engine, double duration, Range window, const Progress *progress, Run *run,
                 Error *error)
{
    *run = (Run){.duration = duration, .window = window, .measure = measure_begin()};
    if (!measure_until(&engine, window.min, NULL, progress, duration, error) ||
        !measure_until(&engine, window.max, &run->measure, progress, duration, error) ||
        !measure_until(&engine, duration, NULL, progress, duration, error))
        return false;
    run->final = engine_output(&engine);
    run->edges = engine.edges;
    return run->measure.time.total > 0 ||
           FAIL(error, "the window is too short to be told apart at that time; widen it");
}

bool run_firmware(Scenario *scenario, double until, const Progress *progress, Error *error)
{
    Firmware *firmware = scenario->firmware;
    if (!firmware)
        return true;
    while (firmware->reached < until && !firmware->crashed) {
        if (!progress_report(progress, "running the firmware", firmware->reached / until, error))
            return false;
        firmware_advance(firmware);
    }
    if (firmware->crashed && firmware->reached <= until)
        return FAIL(error, "%s: %s", scenario->source_path, firmware->crash.message);
    warnings_add_all(&scenario->warnings, NULL, &firmware->warnings);
    if (firmware->serial.forgot)
        warnings_add(&scenario->warnings,
                     "the sketch printed over 1 MiB, and only the end of that is kept");
    pin_detect_warn(firmware, &scenario->warnings);
    return true;
}
