#include "scope/views/simulation.h"

/* A run as a view: opening it, turning its knobs, and letting it go on. */

#include "base/preferred.h"
#include "base/quantity.h"
#include "circuit/cycle.h"
#include "circuit/steady.h"
#include "platform/system.h"
#include "scenario/override.h"
#include "scenario/save.h"
#include "scope/knobs.h"
#include "scope/views/simulation_state.h"

/* In seconds: firmware runs a slice at a time, for no longer than this on the real clock. */
#define FIRMWARE_SLICE 0.005
#define FIRMWARE_PATIENCE 0.012

/* What can be done in a real second, with the drawing. */
#define FIRMWARE_PACE 3.0
#define PERIODS_A_SECOND 2e6

/* A closed loop has to be emulated again to be redone. This many seconds of it are worth the wait.
 */
#define LONGEST_REDONE_LOOP 10.0

/* The sound may stray from the picture by this many seconds, before it is brought back. */
#define SOUND_SLACK 0.3

/* A step of the engine can cost a millisecond of firmware, so steps alone do not bound the work. */
double simulation_reach(Simulation *simulation, double until, size_t *budget)
{
    const Firmware *firmware = simulation->scenario->firmware;
    if (!firmware)
        return until;
    const double deadline = system_clock() + FIRMWARE_PATIENCE;
    while (simulation->emulated < until && system_clock() < deadline) {
        const double next = lesser(until, simulation->emulated + FIRMWARE_SLICE);
        Bookmark position;
        if (!timeline_seek(&simulation->timeline, next, &position, budget))
            break;
        simulation->emulated = next;
    }
    simulation->view.known.min =
        timeline_forget(&simulation->timeline, firmware_earliest(firmware));
    return lesser(simulation->emulated, until);
}

static void forget_pictures(Simulation *simulation)
{
    for (size_t i = 0; i < simulation->ladder.order; i++)
        raster_forget(&simulation->rasters[i]);
    simulation->meter = meter_make(RANGE_EMPTY);
    simulation->spectrum_time = 0;
}

Source simulation_source(const Simulation *simulation)
{
    const Scenario *scenario = simulation->scenario;
    return scenario->type == SOURCE_PWM ? source_pwm(simulation->pwm)
                                        : scenario_engine(scenario).source;
}

/* A loop's cycle depends on the parts. If it would take over a second or so to work out again, the
 * capacitors begin with the voltages that they had in the scenario's own cycle. */
static Start start_of(const Simulation *simulation, const Source *source)
{
    const Circuit *circuit = &simulation->ladder.circuit;
    Start start = simulation->scenario->start;
    Error unused;
    if (start.kind == START_CYCLE &&
        cycle_cost(circuit, source) <= PERIODS_A_SECOND * simulation->view.period)
        cycle_start(circuit, source, NULL, &start, &unused);
    return start;
}

static void restart(View *view)
{
    Simulation *simulation = (Simulation *)view;
    const Scenario *scenario = simulation->scenario;
    if (scenario->firmware) /* a closed loop will not take the same course with other parts */
        firmware_restart(scenario->firmware, &simulation->ladder.circuit, scenario->start.volts);
    const Source source = simulation_source(simulation);
    const Engine start =
        engine_make(&simulation->ladder.circuit, source, start_of(simulation, &source));
    simulation->emulated = simulation->origin = view->known.min = 0;
    simulation->sounding = false;
    timeline_begin(&simulation->timeline, &start);
    forget_pictures(simulation);
}

static void redo(View *view)
{
    Simulation *simulation = (Simulation *)view;
    const Firmware *firmware = simulation->scenario->firmware;
    if (!firmware || firmware_is_closed_loop(firmware)) {
        if (firmware)
            view->known.max = lesser(view->known.max, LONGEST_REDONE_LOOP);
        restart(view);
        return;
    }
    /* Firmware that does not read the filter gives the same edges, and those are on record. */
    Engine start = simulation->timeline.bookmarks[0].engine;
    if (start.time == 0)
        start = engine_make(&simulation->ladder.circuit, start.source, simulation->scenario->start);
    else
        engine_rewire(&start, &simulation->ladder.circuit);
    simulation->sounding = false;
    timeline_begin(&simulation->timeline, &start);
    forget_pictures(simulation);
}

static void fit_to_period(Simulation *simulation)
{
    View *view = &simulation->view;
    const double period = view->period;
    const double cycle = simulation_cycle(simulation);
    const double seen = cycle > 2 * period ? 2 * cycle : 2.5 * period;
    const double longest = simulation->scenario->firmware
                               ? lesser(FIRMWARE_EDGES_KEPT * period / 4, 100)
                               : lesser(1e10 * period, simulation_is_fixed(simulation) ? 1e6 : 1e4);
    view->pace = simulation_is_fixed(simulation) ? INFINITY : PERIODS_A_SECOND * period;
    if (simulation->scenario->firmware)
        view->pace = FIRMWARE_PACE;
    view->home_span = isfinite(view->end)
                          ? view->end
                          : SCENE_DIVISIONS * preferred_up_125(seen / SCENE_DIVISIONS);
    view->spans = (Range){lesser(period / 1000, view->end),
                          isfinite(view->end) ? view->end : greater(10 * seen, longest)};
}

static void set(View *view, Knob knob, double value)
{
    Simulation *simulation = (Simulation *)view;
    const double now = view->known.max;
    Circuit circuit = simulation->ladder.circuit;
    if (knob == KNOB_FREQUENCY) {
        value = lesser(value, 0.1 * SOURCE_PERIOD_LIMIT / greater(now, 1e3));
        simulation->origin = pwm_origin_after(simulation->origin, view->period, now, 1 / value);
        view->period = simulation->pwm.period = 1 / value;
        view->settings.timebase = 0; /* which was chosen for another period */
        fit_to_period(simulation);
    } else if (knob == KNOB_DUTY) {
        simulation->pwm.duty = value;
    } else if (knob == KNOB_RELAXATION) {
        circuit.stages[0].c = value / circuit.stages[0].r;
    } else {
        knobs_set_part(&circuit, knob, value);
    }
    view->knobs[knob].value = value;
    simulation->ladder = ladder_make(&circuit);
    if (isfinite(view->end)) { /* a run that is seen whole is run again */
        restart(view);
        return;
    }
    const Adjustment adjustment = {now, simulation->pwm, circuit};
    timeline_adjust(&simulation->timeline, adjustment);
    if (simulation->sounding)
        adjustment_apply(&adjustment, &simulation->sound.sampler.engine);
    if (simulation->scenario->firmware)
        firmware_rewire(simulation->scenario->firmware, &circuit);
    const Frame *frame = &simulation->rasters[circuit.stage_count - 1].frame;
    if (frame->from + frame->span > now + frame_column_time(frame)) /* it had looked ahead */
        forget_pictures(simulation);
    simulation->spectrum_time = 0;
}

static void record(const View *view, cJSON *json)
{
    const Simulation *simulation = (const Simulation *)view;
    const Scenario *scenario = simulation->scenario;
    Error unused; /* the document has been read as a scenario, so it has the shape for these keys */
    if (simulation->pwm.period != scenario->pwm.period)
        scenario_replace(json, "source.frequency", quantity_text(1 / view->period, UNIT_HERTZ).text,
                         &unused);
    if (simulation->pwm.duty != scenario->pwm.duty)
        scenario_replace(json, "source.duty",
                         label_format("%.12g%%", 100 * simulation->pwm.duty).text, &unused);
    if (scenario->device.kind)
        scenario_replace(json, "device.t_r",
                         quantity_text(ladder_tau(&simulation->ladder), UNIT_SECOND).text, &unused);
    else
        scenario_put_filter(json, &simulation->ladder.circuit);
}

static void listen(View *view, float *samples, size_t count)
{
    Simulation *simulation = (Simulation *)view;
    Sound *sound = &simulation->sound;
    const double now = simulation->scenario->firmware ? simulation->emulated : view->known.max;
    if (view->period < 5e-7) { /* such a carrier would cost more than there is time for */
        simulation->sounding = false;
    } else if (!simulation->sounding || fabs(sound->sampler.engine.time - now) > SOUND_SLACK) {
        size_t budget = STEPS_A_FRAME;
        Bookmark position;
        simulation->sounding = timeline_seek(&simulation->timeline, now, &position, &budget);
        if (simulation->sounding)
            sound_begin(sound, &position.engine, &simulation->scenario->mapping,
                        now - sampler_lead_in(0, SOUND_RATE));
    }
    for (size_t i = 0; i < count; i++)
        samples[i] = simulation->sounding ? sound_next(sound) : 0;
}

static void simulation_free(View *view)
{
    Simulation *simulation = (Simulation *)view;
    if (simulation->scenario->firmware) /* which lets go of its record */
        firmware_restart(simulation->scenario->firmware, &simulation->scenario->circuit,
                         simulation->scenario->start.volts);
    free(simulation->timeline.adjustments.items);
    spectrum_free(&simulation->spectrum);
    free(simulation);
}

/* Whether the whole run is shown at once, and not as a live signal. */
static bool is_seen_whole(const Scenario *scenario)
{
    if (scenario->view.mode != VIEW_MODE_AUTO)
        return scenario->view.mode == VIEW_MODE_WHOLE;
    if (scenario_is_fixed_pwm(scenario))
        return scenario->duration_given && scenario->start.kind == START_AT_VOLTAGE;
    return !scenario->loop && !scenario->firmware;
}

/* An endless signal opens with its start-up behind it, as far as that can be done at once. */
static double head_start(const Simulation *simulation)
{
    const Scenario *scenario = simulation->scenario;
    const double settling = steady_settling(&simulation->ladder, 1e-3);
    if (scenario_is_fixed_pwm(scenario))
        return scenario->duration;
    if (scenario->firmware)
        return scenario->firmware->first_edge + lesser(settling, 0.5);
    return lesser(settling, 1e5 * scenario_period(scenario)) + simulation_cycle(simulation);
}

static void set_up_knobs(Simulation *simulation)
{
    const Scenario *scenario = simulation->scenario;
    View *view = &simulation->view;
    view->driver = (const char *[]){"script", "trace", "sketch"}[scenario->type];
    if (scenario_is_fixed_pwm(scenario))
        view->knobs[KNOB_DUTY] =
            (KnobState){true, scenario->pwm.duty, {0, 1}, .bins = scenario->pwm.bins};
    if (scenario->type == SOURCE_PWM)
        view->knobs[KNOB_FREQUENCY] = knobs_make(1 / view->period, 2);
    if (scenario->device.kind) {
        view->knobs[KNOB_RELAXATION] = knobs_make(ladder_tau(&simulation->ladder), 2);
    } else {
        view->knobs[KNOB_R] = knobs_make(scenario->circuit.stages[0].r, 2);
        view->knobs[KNOB_C] = knobs_make(scenario->circuit.stages[0].c, 2);
    }
}

View *simulation_open(const Scenario *scenario)
{
    static const ViewKind kind = {simulation_describe, simulation_free, set,  record,
                                  simulation_trigger,  restart,         redo, listen};
    Simulation *simulation = NEW(Simulation);
    View *view = &simulation->view;
    const bool whole = is_seen_whole(scenario);
    simulation->scenario = scenario;
    simulation->ladder = ladder_make(&scenario->circuit);
    simulation->pwm = scenario->pwm;
    if (scenario->firmware &&
        scenario->firmware->duty_moves) /* a close look could not keep still */
        simulation->natural_layout = VIEW_LAYOUT_OVERLAID;
    *view = (View){
        .scenario = scenario,
        .kind = &kind,
        .known = {0, whole ? scenario->duration : head_start(simulation)},
        .end = whole ? scenario->duration : INFINITY,
        .settled_on_opening =
            scenario_is_fixed_pwm(scenario) || (scenario->firmware && scenario->view.speed > 0),
        .period = scenario_period(scenario),
        .settings = scenario->view,
    };
    /* A short run that is played again is slowed down, to last some seconds. */
    if (view->settings.speed == 0)
        view->settings.speed = lesser(preferred_down_125(view->end / 3), 1);
    set_up_knobs(simulation);
    fit_to_period(simulation);
    restart(view);
    return view;
}
