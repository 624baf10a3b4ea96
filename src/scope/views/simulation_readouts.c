/* The numbers under a run's picture, and the marks that show them on it. */
#include "base/quantity.h"
#include "circuit/steady.h"
#include "scope/views/simulation_state.h"

/* Whether one period could stand for all that are on the screen. */
static bool periods_are_alike(const Simulation *simulation, const Frame *frame)
{
    const Firmware *firmware = simulation->scenario->firmware;
    return simulation_is_fixed(simulation) || (firmware && !firmware->duty_moves) ||
           (frame->span < 20 * simulation->view.period &&
            !scenario_is_constant(simulation->scenario));
}

/* They are of the last whole period on the screen, unless the duty differs across a picture that
 * does not roll. Then they are of one cycle of it, or of all of it. */
static Range stretch_to_measure(Simulation *simulation, const Frame *frame, double to,
                                bool *is_period)
{
    const View *view = &simulation->view;
    const double cycle = simulation_cycle(simulation);
    const bool whole_run = frame->span >= view->end && to >= frame->span;
    const bool is_quick = frame->span < VIEW_ROLL_TIME * view->settings.speed && isinf(view->end);
    *is_period = false;
    if (frame->zero > 0 && simulation_syncs_to_cycle(simulation, frame->span) &&
        frame->zero + cycle <= to)
        return (Range){frame->zero, frame->zero + cycle};
    if (whole_run ? !simulation_is_fixed(simulation)
                  : is_quick && !periods_are_alike(simulation, frame))
        return (Range){frame->from, to};
    const Range period = simulation_last_period(
        simulation, (Range){greater(frame->from - 2 * view->period, view->known.min), to});
    *is_period = !range_is_empty(period);
    return *is_period ? period : (Range){frame->from, to};
}

bool simulation_measure(Simulation *simulation, const Frame *frame, double until, size_t *budget)
{
    bool is_period;
    const Range stretch =
        stretch_to_measure(simulation, frame, lesser(frame->from + frame->span, until), &is_period);
    Meter *meter = &simulation->meter;
    if (stretch.min != meter->stretch.min || stretch.max != meter->stretch.max)
        *meter = meter_make(stretch);
    if (!timeline_measure(&simulation->timeline, meter, budget))
        return false;
    simulation->measured = meter->measure;
    simulation->measured_a_period = is_period;
    return true;
}

/* Where a limit bends the wave, the mean is that of its columns. */
static double mapped_mean(const Simulation *simulation, const Frame *frame)
{
    const Mapping *mapping = &simulation->scenario->mapping;
    const Range output = simulation->measured.output;
    const Range linear = mapping_linear_part(mapping);
    double sum = 0;
    double count = 0;
    for (size_t i = 0; (output.min < linear.min || output.max > linear.max) && i < frame->columns;
         i++) {
        const double time = frame->from + ((double)i + 0.5) * frame_column_time(frame);
        const bool within = time > simulation->meter.stretch.min &&
                            time < simulation->meter.stretch.max &&
                            !range_is_empty(simulation->mapped[i].range);
        sum += within ? range_middle(simulation->mapped[i].range) : 0;
        count += within;
    }
    return count > 0 ? sum / count : mapping_apply(mapping, measure_mean(&simulation->measured));
}

/* To three figures, and with no exponent while that can be read. */
static Label ratio_label(double ratio)
{
    if (isnan(ratio))
        return quantity_label(ratio, UNIT_NONE, 3);
    if (ratio < 1e-4 || ratio >= 1e6)
        return label_format("%.2e", ratio);
    return label_format("%.*f", (int)greater(2 - floor(log10(1.0005 * ratio)), 0), ratio);
}

static void add_timing(const Simulation *simulation, const char *duty_name, Scene *scene)
{
    const Measure *measure = &simulation->measured;
    const Periods *periods = &measure->periods;
    const double tau = network_tau(simulation->shown.network);
    const double period = periods->length.total / periods->count;
    const bool is_device = simulation->scenario->device.kind;
    const bool panel_has_duty = scene->panel.shown && simulation_is_fixed(simulation) && !is_device;
    scene_add_readout(scene, "Period", quantity_label(period, UNIT_SECOND, 3), INK_PIN);
    if (!panel_has_duty)
        scene_add_readout(scene, duty_name,
                          percent_label(measure->time_high.total / measure->time.total, 3),
                          INK_PIN);
    if (is_device)
        scene_add_readout(scene, "T/response", ratio_label(period / tau), INK_TEXT);
    else
        scene_add_readout(scene,
                          simulation->network->average->order > 1 ? "Slowest \u03c4"
                                                                  : "Time constant \u03c4",
                          quantity_label(tau, UNIT_SECOND, 3), INK_TEXT);
    if (panel_has_duty)
        scene_add_readout(scene, "\u03c4/T", ratio_label(tau / period), INK_TEXT);
}

typedef struct {
    const char *mean, *ripple, *duty;
} ReadoutNames;

/* By more than could be seen beside the ripple. */
static bool is_settling(const Simulation *simulation)
{
    const Engine *engine = &simulation->meter.position.engine;
    if (!simulation_is_fixed(simulation) || isfinite(simulation->view.end) ||
        !simulation->measured_a_period || !simulation->meter.placed)
        return false;
    const Steady steady = steady_of_engine(engine);
    const double visible =
        0.02 * range_width(steady.output) + 1e-6 * circuit_swing(engine_circuit(engine));
    return fabs(measure_mean(&simulation->measured) - steady.mean) > visible;
}

/* An amplifier or a device would need its own integral of the square. */
static Measures measures_of(const Simulation *simulation)
{
    const Measure *measure = &simulation->measured;
    const Mapping *mapping = &simulation->scenario->mapping;
    return (Measures){true, mapping_range(mapping, measure->output),
                      mapping_exists(mapping) || measure->time.total == 0 ? NAN
                                                                          : measure_rms(measure),
                      measure->periods.count / measure->periods.length.total,
                      measure->time_high.total / measure->time.total};
}

void simulation_add_readouts(const Simulation *simulation, Scene *scene)
{
    const Measure *measure = &simulation->measured;
    const Mapping *mapping = &simulation->scenario->mapping;
    const bool known = measure->time.total > 0;
    const bool one = simulation->measured_a_period || !known;
    const Range range = mapping_range(mapping, measure->output);
    const double mean = known ? mapped_mean(simulation, &scene->frame) : NAN;
    const double ripple = known ? range_width(range) : NAN;

    /* What rounding leaves of a flat line, or of a wave about zero, is not worth showing. */
    const Circuit *circuit = &simulation->scenario->circuit;
    const double noise = 1e-12 * greater(fabs(circuit->pins[0].high), fabs(circuit->pins[0].low)) *
                         mapping_gain(mapping);
    const bool is_nothing =
        fabs(mean) < noise || (range.min < 0 && fabs(mean) < (one ? 1e-6 : 0.02) * ripple);
    const bool is_latest =
        one && !periods_are_alike(simulation, &scene->frame); /* of many that differ */
    ReadoutNames names = {"Mean", "Ripple", "Duty"};
    if (is_latest)
        names = (ReadoutNames){"Mean now", "Ripple now", "Duty now"};
    if (!one)
        names = (ReadoutNames){scene->frame.span >= simulation->view.end ? "Overall mean" : "Mean",
                               "Peak to peak", "Mean duty"};
    scene_add_readout(scene, names.mean,
                      quantity_label_symbol(is_nothing ? 0 : mean, mapping_unit(mapping), 3),
                      INK_TEXT);
    scene_add_readout(scene, names.ripple,
                      quantity_label_symbol(ripple < noise ? 0 : ripple, mapping_unit(mapping), 3),
                      INK_OUT);
    add_timing(simulation, names.duty, scene);
    scene->measures = measures_of(simulation);
    scene->is_settling = known && is_settling(simulation);
    if (known && !is_latest)
        scene->marks = (Marks){one ? MARK_RIPPLE : MARK_RANGE, scene_main_lane(scene),
                               is_nothing ? 0 : mean, range};
    if (known && one && scene->frame.zero > 0 && !simulation->pwm.centred &&
        !simulation->pwm.inverted)
        scene->pulse = (PulseMarks){simulation->meter.stretch.min, measure->time_high.total,
                                    measure->time.total - measure->time_high.total, 0};
}
