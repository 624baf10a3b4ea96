#include "scope/simulation.h"

#include <stdlib.h>

#include "analysis/steady.h"
#include "base/number.h"
#include "base/preferred.h"
#include "base/quantity.h"
#include "base/system.h"
#include "scope/sweep.h"
#include "scope/trigger.h"

/* Engine steps for one call of describe, for one stage: a few milliseconds' worth. */
enum { STEPS_A_FRAME = 200000 };

/* In seconds: firmware runs a stride at a time, for no longer than this on the real clock. */
#define FIRMWARE_STRIDE 0.005
#define FIRMWARE_PATIENCE 0.012

typedef struct {
    Subject subject;
    const Scenario *scenario;
    Ladder ladder; /* these two are as the user has turned them */
    double duty;   /* NaN unless the source is fixed PWM */
    ViewLayout natural_layout;
    double emulated; /* how far any firmware has been run for the timeline */
    Label serial;
    Timeline timeline;
    Sweep sweep;
    Gauge gauge; /* for the readouts */
    Measure measured;
    bool measured_a_period; /* as opposed to a longer stretch */
} Simulation;

static bool syncs_to_cycle(const Scenario *scenario, double span)
{
    const double cycle = trigger_cycle(scenario);
    return cycle > 0 && span >= cycle / 4;
}

static double trigger(const Subject *subject, Range when, double span)
{
    const Scenario *scenario = ((const Simulation *)subject)->scenario;
    if (syncs_to_cycle(scenario, span))
        return trigger_cycle_start(scenario, when);
    const double start = trigger_period_start(scenario, when.max);
    return start >= when.min ? start : NAN;
}

/* The readouts are of the last whole period on the screen, unless the duty differs across a picture
 * that stands still. Then they are of one cycle of it, or of all of it. */
static Range stretch_to_measure(const Simulation *simulation, const Frame *frame, bool *is_period)
{
    const Scenario *scenario = simulation->scenario;
    const double to = lesser(frame->from + frame->span, simulation->subject.known.max);
    const double cycle = trigger_cycle(scenario);
    const Range period = trigger_last_period(scenario, to);
    const bool whole_run = frame->span >= simulation->subject.end && to >= frame->span;
    *is_period = false;
    if (frame->zero > 0 && syncs_to_cycle(scenario, frame->span) && frame->zero + cycle <= to)
        return (Range){frame->zero, frame->zero + cycle};
    if (range_is_empty(period) || period.max < frame->from - range_width(period) ||
        period.min < simulation->subject.known.min ||
        (whole_run && !scenario_is_fixed_pwm(scenario)))
        return (Range){frame->from, to};
    *is_period = true;
    return period;
}

static bool take_measurements(Simulation *simulation, const Frame *frame, size_t *budget)
{
    bool is_period;
    const Range stretch = stretch_to_measure(simulation, frame, &is_period);
    Gauge *gauge = &simulation->gauge;
    if (stretch.min != gauge->stretch.min || stretch.max != gauge->stretch.max)
        *gauge = gauge_make(stretch);
    if (!timeline_measure(&simulation->timeline, gauge, budget))
        return false;
    simulation->measured = gauge->measure;
    simulation->measured_a_period = is_period;
    return true;
}

static void describe_measurements(const Simulation *simulation, Scene *scene)
{
    const Measure *measure = &simulation->measured;
    const Periods *periods = &measure->periods;
    const bool known = measure->time.total > 0;
    const bool one = simulation->measured_a_period || !known;
    const double mean = known ? measure_mean(measure) : NAN;
    const double period = periods->length.total / periods->count;
    const double duty = measure->time_high.total / measure->time.total;

    /* What rounding leaves of a flat line is not worth showing in femtovolts. */
    const Circuit *circuit = &simulation->scenario->circuit;
    const double noise = 1e-12 * greater(fabs(circuit->high), fabs(circuit->low));
    const double ripple = known ? range_width(measure->output) : NAN;
    scene_add_readout(scene, "Mean", quantity_label(fabs(mean) < noise ? 0 : mean, UNIT_VOLT, 3),
                      INK_TEXT);
    scene_add_readout(scene, one ? "Ripple" : "Peak to peak",
                      quantity_label(ripple < noise ? 0 : ripple, UNIT_VOLT, 3), INK_OUT);
    scene_add_readout(scene, "Period", quantity_label(period, UNIT_SECOND, 3), INK_PIN);
    scene_add_readout(scene, one ? "Duty" : "Mean duty", percent_label(duty, 3), INK_PIN);
    scene_add_readout(scene,
                      simulation->ladder.order > 1 ? "Slowest \u03c4" : "Time constant \u03c4",
                      quantity_label(ladder_tau(&simulation->ladder), UNIT_SECOND, 3), INK_TEXT);
    if (known)
        scene->marks =
            (Marks){one ? MARK_RIPPLE : MARK_RANGE, scene->lane_count - 1, mean, measure->output};
}

static void describe_signals(const Simulation *simulation, Range output, Scene *scene)
{
    const Circuit *circuit = &simulation->scenario->circuit;
    const Range rails = {circuit->low, circuit->high};
    const Lane volts = {.weight = 3, .unit = {"V"}, .content = output, .focus = output};
    Lane *lanes = scene->lanes;
    lanes[0] = lanes[1] = volts;
    lanes[0].fixed = true;
    if (scene->stacked) {
        lanes[0].weight = 1;
        lanes[0].content = rails;
        lanes[0].focus = RANGE_EMPTY;
    } else {
        lanes[0].content = range_union(rails, output);
    }
    scene->lane_count = scene->stacked ? 2 : 1;
    scene->plots[0] = (Plot){{"PWM pin"}, INK_PIN, PLOT_LOGIC, 0, simulation->sweep.pin, rails};
    scene->plots[1] = (Plot){
        {"filtered"}, INK_OUT, PLOT_WAVE, scene->lane_count - 1, .columns = simulation->sweep.out};
    scene->plot_count = 2;
}

/* A step of the engine can cost a millisecond of firmware, so the steps alone do not bound the
 * work. Returns how far the run can be shown. */
static double catch_up(Simulation *simulation, size_t *budget)
{
    Range *known = &simulation->subject.known;
    const Firmware *firmware = simulation->scenario->firmware;
    if (!firmware)
        return known->max;
    const double deadline = system_clock() + FIRMWARE_PATIENCE;
    while (simulation->emulated < known->max && system_clock() < deadline) {
        const double until = lesser(known->max, simulation->emulated + FIRMWARE_STRIDE);
        Gauge gauge = gauge_make((Range){until, until});
        if (!timeline_measure(&simulation->timeline, &gauge, budget))
            break;
        simulation->emulated = until;
    }
    known->min = timeline_forget(&simulation->timeline, firmware_earliest(firmware));
    return lesser(simulation->emulated, known->max);
}

/* What firmware has to say takes the caption's place. */
static const char *caption_of(Simulation *simulation, double now)
{
    const Firmware *firmware = simulation->scenario->firmware;
    if (firmware && firmware->crashed && firmware->reached <= now)
        return firmware->crash.message;
    const Label line = firmware ? serial_last_line(&firmware->serial, now) : (Label){""};
    simulation->serial = label_format("Serial: %s", line.text);
    return line.text[0] ? simulation->serial.text : simulation->scenario->caption;
}

static bool describe(Subject *subject, const Display *display, Scene *scene)
{
    const ViewLayout layout = display->layout;
    Simulation *simulation = (Simulation *)subject;
    const Circuit *circuit = &simulation->scenario->circuit;
    const Frame *frame = &scene->frame;
    size_t budget = STEPS_A_FRAME / circuit->stage_count;
    const double now = catch_up(simulation, &budget);
    const bool complete =
        sweep_fill(&simulation->sweep, &simulation->timeline, frame, now, &budget) &&
        now == subject->known.max && take_measurements(simulation, frame, &budget);

    Range output = RANGE_EMPTY;
    for (size_t i = 0; i < frame->columns; i++)
        output = range_union(output, simulation->sweep.out[i].range);
    /* An output that would be a thin strip under the pulses gets a lane of its own. */
    if (complete && simulation->natural_layout == VIEW_LAYOUT_AUTO)
        simulation->natural_layout = range_width(output) < 0.2 * (circuit->high - circuit->low)
                                         ? VIEW_LAYOUT_STACKED
                                         : VIEW_LAYOUT_OVERLAID;
    scene->stacked = (layout ? layout : simulation->natural_layout) == VIEW_LAYOUT_STACKED;
    scene->title = simulation->scenario->title;
    scene->caption = caption_of(simulation, lesser(now, frame->from + frame->span));
    describe_signals(simulation, output, scene);
    describe_measurements(simulation, scene);
    return complete;
}

static void restart(Subject *subject)
{
    Simulation *simulation = (Simulation *)subject;
    const Scenario *scenario = simulation->scenario;
    if (scenario->firmware) /* a closed loop will not take the same course with other parts */
        firmware_restart(scenario->firmware, &simulation->ladder.circuit, scenario->start.volts);
    simulation->emulated = subject->known.min = 0;
    Source source = scenario_engine(scenario).source;
    if (scenario_is_fixed_pwm(scenario))
        source.pwm.settings.duty = simulation->duty;
    const Engine start = engine_make(&simulation->ladder.circuit, source, scenario->start);
    timeline_begin(&simulation->timeline, &start);
    sweep_forget(&simulation->sweep);
    simulation->gauge = gauge_make(RANGE_EMPTY);
}

/* A click goes to the next whole per cent, or the next bin where those are coarser. */
static Label turn_duty(Simulation *simulation, int clicks)
{
    const Pwm *pwm = &simulation->scenario->pwm;
    const double steps = pwm->bins > 0 ? lesser(pwm->bins, 100) : 100;
    const double at =
        steps * (steps < 100 ? pwm_round_duty(pwm, simulation->duty) : simulation->duty);
    const double last_passed = clicks > 0 ? floor(at + 1e-6) : ceil(at - 1e-6);
    simulation->duty = clamp((last_passed + clicks) / steps, 0, 1);
    return label_format("duty %s", percent_label(pwm_round_duty(pwm, simulation->duty), 3).text);
}

/* Every stage's goes to the next value that can be bought. */
static Label turn_part(Simulation *simulation, Knob knob, int clicks)
{
    Circuit circuit = simulation->ladder.circuit;
    for (Stage *stage = circuit.stages; stage < circuit.stages + circuit.stage_count; stage++) {
        const Range allowed = knob == KNOB_R ? RESISTANCE_RANGE : CAPACITANCE_RANGE;
        double *part = knob == KNOB_R ? &stage->r : &stage->c;
        *part = clamp(preferred_next(PREFERRED_USUAL, *part, clicks > 0), allowed.min, allowed.max);
    }
    simulation->ladder = ladder_make(&circuit);
    return knob == KNOB_R
               ? label_format("R %s", quantity_brief(circuit.stages[0].r, UNIT_OHM).text)
               : label_format("C %s", quantity_brief(circuit.stages[0].c, UNIT_FARAD).text);
}

static Label turn(Subject *subject, Knob knob, int clicks)
{
    Simulation *simulation = (Simulation *)subject;
    const Scenario *scenario = simulation->scenario;
    if (knob == KNOB_DUTY && !scenario_is_fixed_pwm(scenario))
        return label_format("the %s sets the duty", scenario->pwm.script ? "script"
                                                    : scenario->firmware ? "sketch"
                                                                         : "trace");
    const Label outcome =
        knob == KNOB_DUTY ? turn_duty(simulation, clicks) : turn_part(simulation, knob, clicks);
    if (scenario->firmware)
        firmware_rewire(scenario->firmware, &simulation->ladder.circuit);
    if (isfinite(subject->end)) /* a run that is seen whole is run again */
        restart(subject);
    else
        timeline_adjust(&simulation->timeline, (Adjustment){subject->known.max, simulation->duty,
                                                            simulation->ladder.circuit});
    return outcome;
}

static void simulation_free(Subject *subject)
{
    timeline_free(&((Simulation *)subject)->timeline);
    free(subject);
}

/* Whether the scenario tells a story with an end, as opposed to describing a signal that goes on.
 */
static bool is_seen_whole(const Scenario *scenario)
{
    if (scenario->view.mode != VIEW_MODE_AUTO)
        return scenario->view.mode == VIEW_MODE_WHOLE;
    if (scenario_is_fixed_pwm(scenario))
        return scenario->duration_given && scenario->start.kind != START_STEADY;
    return !scenario->loop && !scenario->firmware;
}

/* An endless signal opens with its start-up behind it, as far as that can be done at once. */
static double head_start(const Simulation *simulation)
{
    const Scenario *scenario = simulation->scenario;
    if (scenario_is_fixed_pwm(scenario))
        return scenario->duration;
    const double settling = steady_settling(&simulation->ladder, 1e-3);
    if (scenario->firmware)
        return scenario->firmware->first_edge + lesser(settling, 0.5);
    return lesser(settling, 1e5 * scenario_period(scenario)) + trigger_cycle(scenario);
}

Subject *simulation_open(const Scenario *scenario)
{
    static const SubjectKind kind = {describe, simulation_free, trigger, turn, restart};
    Simulation *simulation = NEW(Simulation);
    Subject *subject = &simulation->subject;
    simulation->scenario = scenario;
    simulation->ladder = ladder_make(&scenario->circuit);
    simulation->duty = scenario_is_fixed_pwm(scenario) ? scenario->pwm.duty : NAN;
    if (scenario->firmware &&
        scenario->firmware->duty_moves) /* a close look could not keep still */
        simulation->natural_layout = VIEW_LAYOUT_OVERLAID;
    restart(subject);

    const double period = scenario_period(scenario);
    const double cycle = trigger_cycle(scenario);
    const double seen = cycle > 2 * period ? 2 * cycle : 2.5 * period;
    *subject = (Subject){
        .kind = &kind,
        .known = {0, head_start(simulation)},
        .end = INFINITY,
        .settled_on_opening =
            scenario_is_fixed_pwm(scenario) || (scenario->firmware && scenario->view.speed > 0),
        .home_span = SCENE_DIVISIONS * number_round_up_125(seen / SCENE_DIVISIONS),
        .spans = {period / 1000, greater(10 * seen, lesser(1e10 * period, 1e6))},
        .knobs_hint = scenario_is_fixed_pwm(scenario) ? "\u2191 \u2193 duty    R, C parts    "
                                                      : "R, C parts    ",
        .view = scenario->view,
    };
    if (scenario->firmware)
        subject->spans.max = clamp(FIRMWARE_EDGES_KEPT * period / 4, 10 * seen, 100 + 10 * seen);
    if (is_seen_whole(scenario)) {
        subject->known.max = subject->end = scenario->duration;
        subject->home_span = subject->spans.max = scenario->duration;
    }
    /* A short run that is played again is slowed down, to last some seconds. */
    if (subject->view.speed == 0)
        subject->view.speed = lesser(number_round_down_125(subject->end / 3), 1);
    return subject;
}
