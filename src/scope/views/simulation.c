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
/* A slider reaches this far to either side of the value that it begins with. */
#define SLIDER_DECADES 2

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
    for (size_t i = 0; i < RASTER_COUNT; i++)
        raster_forget(&simulation->rasters[i]);
    simulation->meter = meter_make(RANGE_EMPTY);
    simulation->spectrum_time = 0;
}

Engine simulation_engine(const Simulation *simulation, Start start)
{
    Source sources[PIN_LIMIT];
    scenario_sources(simulation->scenario, &simulation->pwm, sources);
    return engine_make(simulation->network, sources, start);
}

/* All but the present one, once nothing points at them. */
static void free_old_networks(Simulation *simulation, const Network *kept)
{
    const size_t count = simulation->networks.count;
    simulation->networks.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (simulation->networks.items[i] == kept)
            simulation->networks.items[simulation->networks.count++] =
                simulation->networks.items[i];
        else
            network_free(simulation->networks.items[i]);
    }
}

/* A loop's cycle depends on the parts. If it would take over a second or so to work out again, the
 * capacitors begin with the voltages that they had in the scenario's own cycle. */
static Start start_of(const Simulation *simulation)
{
    Source sources[PIN_LIMIT];
    scenario_sources(simulation->scenario, &simulation->pwm, sources);
    Start start = simulation->scenario->start;
    Error unused;
    if (start.kind == START_CYCLE &&
        cycle_cost(simulation->network, sources) <= PERIODS_A_SECOND * simulation->view.period)
        cycle_start(simulation->network, sources, NULL, &start, &unused);
    return start;
}

static void run_again(View *view)
{
    Simulation *simulation = (Simulation *)view;
    const Scenario *scenario = simulation->scenario;
    if (scenario->firmware) /* a closed loop will not take the same course with other parts */
        firmware_restart(scenario->firmware, simulation->network, scenario->start.volts);
    const Engine start = simulation_engine(simulation, start_of(simulation));
    simulation->shown = start;
    free_old_networks(simulation, simulation->network);
    simulation->emulated = simulation->origin = view->known.min = 0;
    simulation->sounding = false;
    timeline_begin(&simulation->timeline, &start);
    forget_pictures(simulation);
}

static void restart(View *view)
{
    if (view->scenario->firmware)
        inputs_begin_again(&view->scenario->firmware->inputs);
    run_again(view);
}

const Circuit *simulation_circuit(const View *view)
{
    return &((const Simulation *)view)->network->circuit;
}

const Pwm *simulation_pwm(const View *view)
{
    return &((const Simulation *)view)->pwm;
}

static void redo(View *view)
{
    Simulation *simulation = (Simulation *)view;
    const Firmware *firmware = simulation->scenario->firmware;
    if (!firmware || firmware_is_closed_loop(firmware)) {
        if (firmware)
            view->known.max = lesser(view->known.max, LONGEST_REDONE_LOOP);
        run_again(view);
        return;
    }
    /* Firmware that does not read the filter gives the same edges, and those are on record. */
    Engine start = simulation->timeline.bookmarks[0].engine;
    if (start.time == 0)
        start = simulation_engine(simulation, simulation->scenario->start);
    else
        engine_rewire(&start, simulation->network);
    simulation->sounding = false;
    timeline_begin(&simulation->timeline, &start);
    forget_pictures(simulation);
}

static void fit_to_period(Simulation *simulation)
{
    View *view = &simulation->view;
    const double period = view->period;
    const double cycle = simulation_cycle(simulation);
    const double periods = simulation->pwm.dithered ? 40 : 2.5;
    const double seen = cycle > 2 * period ? 2 * cycle : periods * period;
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

/* Returns false if the circuit would be unstable. */
static bool change_circuit(Simulation *simulation, Knob knob, double value)
{
    Circuit circuit = simulation->network->circuit;
    if (knob == KNOB_FREQUENCY || (knob == KNOB_DUTY && !simulation->network->is_switched))
        return true;
    if (knob == KNOB_DUTY)
        circuit.pins[0].duty = simulation->pwm.inverted ? 1 - value : value;
    else if (knob == KNOB_RELAXATION)
        circuit.stages[0].c = value / circuit.stages[0].r;
    else
        knobs_set_part(&circuit, knob, value);

    Network *network = network_make(&circuit, &(Error){""});
    if (!network)
        return false;
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers */
    ARRAY_APPEND(&simulation->networks, simulation->network = network);
    if (!simulation->scenario->device.kind)
        knobs_show_circuit(&simulation->view, &circuit, SLIDER_DECADES, false);
    return true;
}

static bool set(View *view, Knob knob, double value)
{
    Simulation *simulation = (Simulation *)view;
    const double now = view->known.max;
    if (!change_circuit(simulation, knob, value))
        return false;
    if (knob == KNOB_FREQUENCY) {
        value = lesser(value, 0.1 * SOURCE_PERIOD_LIMIT / greater(now, 1e3));
        simulation->origin = pwm_origin_after(simulation->origin, view->period, now, 1 / value);
        view->period = simulation->pwm.period = 1 / value;
        view->settings.timebase = 0; /* which was chosen for another period */
        fit_to_period(simulation);
    } else if (knob == KNOB_DUTY) {
        simulation->pwm.duty = value;
    }
    view->knobs[knob].value = value;
    simulation->bode_columns.count = 0;
    if (isfinite(view->end)) { /* a run that is seen whole is run again */
        restart(view);
        return true;
    }

    const Adjustment adjustment = {now, simulation->pwm, simulation->network};
    timeline_adjust(&simulation->timeline, adjustment);
    if (simulation->sounding)
        adjustment_apply(&adjustment, &simulation->sound.sampler.engine);
    if (simulation->scenario->firmware)
        firmware_rewire(simulation->scenario->firmware, simulation->network);
    const Frame *frame = &simulation->rasters[RASTER_OUTPUT].frame;
    if (frame->from + frame->span > now + frame_column_time(frame)) /* it had looked ahead */
        forget_pictures(simulation);
    simulation->spectrum_time = 0;
    return true;
}

static void record_timing(cJSON *json, const cJSON *source, const Pwm *before, const Pwm *after)
{
    const Label key = cJSON_HasObjectItem(json, "sources")
                          ? label_format("sources.%s", source->string)
                          : (Label){"source"};
    Error unused; /* the document has been read as a scenario, so it has the shape for these keys */
    if (after->period != before->period)
        scenario_replace(json, label_format("%s.frequency", key.text).text,
                         quantity_text(1 / after->period, UNIT_HERTZ).text, &unused);
    if (after->duty != before->duty)
        scenario_replace(json, label_format("%s.duty", key.text).text,
                         label_format("%.12g%%", 100 * after->duty).text, &unused);
}

static void record_knobs(cJSON *json, const BoardInputs *inputs)
{
    for (size_t pin = UNO_FIRST_ANALOG; pin < UNO_INPUT_COUNT; pin++) {
        const PinInput *input = &inputs->pins[pin];
        const Numbers *volts = &input->by_hand.volts;
        if (volts->count == 0 || input->kind == WIRED_TO_BUTTON)
            continue;
        scenario_replace(json, label_format("source.analog.%s", uno_pin_name(pin).text).text,
                         quantity_text(volts->items[volts->count - 1], UNIT_VOLT).text,
                         &(Error){""});
        if (pin >= UNO_PIN_COUNT)
            scenario_replace(json, "source.board", "nano", &(Error){""});
    }
}

static void record(const View *view, cJSON *json)
{
    const Simulation *simulation = (const Simulation *)view;
    const Scenario *scenario = simulation->scenario;
    const cJSON *source = scenario_first_source(json);
    record_timing(json, source, &scenario->pwm, &simulation->pwm);
    for (size_t i = 0; i < scenario->other_count && (source = source->next); i++) {
        Pwm pwm = scenario->others[i]->pwm;
        pwm_follow(&pwm, &scenario->pwm, &simulation->pwm);
        record_timing(json, source, &scenario->others[i]->pwm, &pwm);
    }
    if (scenario->firmware) {
        scenario_replace(json, "source.pin", uno_pin_name(scenario->firmware->pins[0].number).text,
                         &(Error){""});
        record_knobs(json, &scenario->firmware->inputs);
    }
    if (scenario->device.kind)
        scenario_replace(json, "device.t_r",
                         quantity_text(network_tau(simulation->network), UNIT_SECOND).text,
                         &(Error){""});
    else
        scenario_put_filter(json, &simulation->network->circuit);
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
    for (size_t pin = 0; simulation->scenario->firmware && pin < UNO_INPUT_COUNT; pin++) {
        InputChanges *by_hand = &simulation->scenario->firmware->inputs.pins[pin].by_hand;
        by_hand->times.count = by_hand->volts.count = 0;
    }
    if (simulation->scenario->firmware) /* which lets go of its record */
        firmware_restart(simulation->scenario->firmware, simulation->scenario->network,
                         simulation->scenario->start.volts);
    free_old_networks(simulation, NULL);
    free(simulation->networks.items);
    free(simulation->timeline.adjustments.items);
    spectrum_free(&simulation->spectrum);
    free(simulation);
}

/* Whether the whole run is shown at once, and not as a live signal. */
static bool is_seen_whole(const Scenario *scenario)
{
    if (scenario->view.mode != VIEW_MODE_AUTO)
        return scenario->view.mode == VIEW_MODE_WHOLE;
    if (scenario_is_constant(scenario))
        return scenario->duration_given && scenario->start.kind == START_AT_VOLTAGE;
    return !scenario->loop && !scenario->firmware;
}

/* An endless signal opens with its start-up behind it, as far as that can be done at once. */
static double head_start(const Simulation *simulation)
{
    const Scenario *scenario = simulation->scenario;
    const double settling = steady_settling(simulation->network, 1e-3);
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
    if (scenario->type == SOURCE_PWM && !scenario->pwm.script)
        view->knobs[KNOB_DUTY] =
            (KnobState){true,
                        scenario->pwm.duty,
                        {0, 1},
                        .bins = scenario->pwm.dithered ? 0 : scenario->pwm.bins};
    if (scenario->type == SOURCE_PWM)
        view->knobs[KNOB_FREQUENCY] = knobs_make(1 / view->period, 2);
    if (scenario->device.kind)
        view->knobs[KNOB_RELAXATION] = knobs_make(network_tau(simulation->network), SLIDER_DECADES);
    else
        knobs_show_circuit(view, &scenario->circuit, SLIDER_DECADES, false);
}

View *simulation_open(const Scenario *scenario)
{
    static const ViewKind kind = {simulation_describe, simulation_free, set,  record,
                                  simulation_trigger,  restart,         redo, listen};
    Simulation *simulation = NEW(Simulation);
    View *view = &simulation->view;
    const bool whole = is_seen_whole(scenario);
    simulation->scenario = scenario;
    simulation->network = scenario->network;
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
            scenario_is_constant(scenario) || (scenario->firmware && scenario->view.speed > 0),
        .period = scenario_period(scenario),
        .settings = scenario->view,
    };
    /* A short run that is played again is slowed down, to last some seconds. */
    if (view->settings.speed == 0)
        view->settings.speed = lesser(preferred_down_125(view->end / 3), 1);
    if (scenario->firmware)
        scenario->firmware->records_all = true;
    set_up_knobs(simulation);
    fit_to_period(simulation);
    restart(view);
    return view;
}
