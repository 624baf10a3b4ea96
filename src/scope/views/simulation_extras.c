/* What is shown of a run on request: the theory, the spectrum, and the present instant. */
#include "base/quantity.h"
#include "circuit/cycle.h"
#include "circuit/steady.h"
#include "platform/system.h"
#include "scope/views/simulation_state.h"

/* The spectrum's lane. Samples are of the last PANE_PERIODS, which must hold FEWEST_CYCLES of a
 * pattern to tell its lines apart. The limits on a cycle keep its FFT to some tens of ms. */
enum { PANE_HARMONICS = 30, PANE_PERIODS = 460, FEWEST_CYCLES = 8 };
enum { CYCLE_LINE_LIMIT = 1 << 16, CYCLE_PERIODS_LIMIT = 1000000 };

#define PANE_REFRESH 0.25 /* real seconds */

/* Pulses that come more often than this, in real time, are shown only as their average. */
#define SLOWEST_FLICKER 2.5

static Label term_label(double coefficient, const char *exponent)
{
    return label_format("%s %s exp(\u2212%s/\u03c4)", coefficient < 0 ? "\u2212" : "+",
                        quantity_label(fabs(coefficient), UNIT_VOLT, 3).text, exponent);
}

static Label formula_of(const Simulation *simulation)
{
    Network *network = simulation->shown.network;
    const PeriodTiming timing = engine_timing(&simulation->shown);
    const Range volts = steady_range(network, timing);
    const Range ends = {circuit_mean(&network->circuit, 0), circuit_mean(&network->circuit, 1)};
    const Label falling = term_label(volts.max - ends.min, "(t\u2212t1)");
    return label_format("high: %s %s    low: %s%s", quantity_label(ends.max, UNIT_VOLT, 3).text,
                        term_label(volts.min - ends.max, "t").text,
                        ends.min != 0 ? quantity_label(ends.min, UNIT_VOLT, 3).text : "",
                        falling.text + (ends.min != 0 ? 0 : strlen("+ ")));
}

/* One stage relaxes from the trough while the pin is high, and from the peak while it is low. */
static double steady_at(const Network *network, PeriodTiming timing, Range extremes, double phase)
{
    const bool high = phase < timing.t1;
    const double from = high ? extremes.min : extremes.max;
    return from + (circuit_mean(&network->circuit, high) - from) *
                      rise((high ? phase : phase - timing.t1) / network_tau(network));
}

void simulation_add_theory(Simulation *simulation, Scene *scene)
{
    Network *network = simulation->shown.network;
    const Frame *frame = &scene->frame;
    const PeriodTiming timing = engine_timing(&simulation->shown);
    const double period = timing_period(timing);
    const double step = frame_column_time(frame);
    const double first =
        fmod(frame->from - simulation->shown.tracks[0].source.pwm.origin, period) + period;
    const Range extremes = steady_range(network, timing);
    Lane *lane = &scene->lanes[scene->lane_count - 1];
    double left = steady_at(network, timing, extremes, fmod(first, period));
    for (size_t i = 0; i < frame->columns; i++) {
        const double phase = fmod(first + (double)i * step, period);
        Range range = {left, left};
        range_include(&range,
                      left = steady_at(network, timing, extremes, fmod(phase + step, period)));
        if (phase + step >= period)
            range.min = extremes.min;
        if (phase + step >= timing.t1 + (phase > timing.t1 ? period : 0))
            range.max = extremes.max;
        simulation->theory[i].range = range;
    }
    lane->content = range_union(lane->content, extremes);
    lane->note = formula_of(simulation);
    scene->plots[scene->plot_count++] = (Plot){
        {"theory"}, INK_THIRD, PLOT_DASHED, scene->lane_count - 1, .columns = simulation->theory};
}

static bool can_clip(const Network *network, const Mapping *mapping)
{
    const Range linear = mapping_linear_part(mapping);
    if (!circuit_is_ladder(&network->circuit))
        return isfinite(linear.min);
    return circuit_mean(&network->circuit, 0) < linear.min ||
           circuit_mean(&network->circuit, 1) > linear.max;
}

/* Fixed PWM and slow loops have the spectrum of their cycle. Returns false for any other source. */
static bool take_cycle_spectrum(Simulation *simulation, SpectrumRequest request)
{
    const Engine *shown = &simulation->shown;
    const bool is_pwm = simulation->scenario->type == SOURCE_PWM;
    const bool is_fixed = simulation_is_fixed(simulation);
    const double period =
        is_pwm ? shown->tracks[0].source.pwm.settings.period : simulation->view.period;
    const bool is_slow_loop = simulation_cycle(simulation) * FEWEST_CYCLES > PANE_PERIODS * period;
    if (!(is_fixed || is_slow_loop) || !network_is_plain_filter(shown->network) ||
        can_clip(shown->network, request.mapping))
        return false;
    request.engine = (Engine){.network = shown->network};
    scenario_sources(simulation->scenario,
                     is_pwm ? &shown->tracks[0].source.pwm.settings : &simulation->pwm,
                     &request.engine.tracks[0].source);
    request.carrier = 1 / period;
    request.cycle = is_fixed ? period : cycle_length(&request.engine.tracks[0].source);
    if (request.cycle > CYCLE_PERIODS_LIMIT * period)
        return false;
    if (!is_fixed) {
        request.count = 0;
        simulation->spectrum_note =
            label_format("of the whole %s cycle",
                         quantity_label(simulation_cycle(simulation), UNIT_SECOND, 3).text);
    }
    Error unused;
    return spectrum_of_cycle(&request, CYCLE_LINE_LIMIT, &simulation->spectrum, &unused);
}

static void take_spectrum(Simulation *simulation, double now)
{
    const double period = simulation->view.period;
    const double from = greater(
        now - PANE_PERIODS * period,
        greater(simulation->view.known.min, timeline_last_change(&simulation->timeline, now)));
    SpectrumRequest request = {
        .mapping = &simulation->scenario->mapping, .carrier = 1 / period, .count = PANE_HARMONICS};
    spectrum_free(&simulation->spectrum);
    simulation->spectrum = (Spectrum){0};
    simulation->spectrum_columns.count = 0;
    simulation->spectrum_note = (Label){""};
    if (take_cycle_spectrum(simulation, request))
        return;

    size_t budget = STEPS_A_FRAME;
    Bookmark position;
    Error unused;
    if (now - from >= FEWEST_CYCLES * period &&
        timeline_seek(&simulation->timeline, from, &position, &budget)) {
        request.engine = position.engine;
        request.window = (Range){from, now};
        spectrum_sample(&request, &simulation->spectrum, &unused);
        simulation->spectrum_note =
            label_format("of the last %s", quantity_label(now - from, UNIT_SECOND, 3).text);
    }
}

static bool spectrum_is_stale(const Simulation *simulation, const Display *display, double now)
{
    if (simulation->spectrum_time == 0 || simulation->spectrum.bin_width == 0)
        return true;
    if (display->paused || simulation->spectrum_paused)
        return display->paused != simulation->spectrum_paused || now != simulation->spectrum_until;
    return !simulation->spectrum.exact && system_clock() > simulation->spectrum_time + PANE_REFRESH;
}

void simulation_add_spectrum(Simulation *simulation, const Display *display, double now,
                             Scene *scene)
{
    if (spectrum_is_stale(simulation, display, now)) {
        take_spectrum(simulation, now);
        simulation->spectrum_time = system_clock();
        simulation->spectrum_until = now;
        simulation->spectrum_paused = display->paused;
    }
    /* With nothing to show yet, the lane keeps its place and has the response alone. */
    const Spectrum empty = {.exact = true,
                            .bin_width = 1 / simulation->view.period,
                            .bins = {{(double[2]){0}, 2, 2}, {(double[2]){0}, 2, 2}}};
    chart_add_spectrum(simulation->spectrum.bin_width > 0 ? &simulation->spectrum : &empty,
                       simulation->shown.network, &simulation->scenario->mapping,
                       &simulation->spectrum_columns, scene);
    scene->lanes[scene->lane_count - 1].note = simulation->spectrum_note;
}

static Schematic outline_of(const Simulation *simulation)
{
    static const SchematicKind kinds[] = {[DEVICE_LED] = SCHEMATIC_LED,
                                          [DEVICE_FAN] = SCHEMATIC_FAN,
                                          [DEVICE_RELAXATION] = SCHEMATIC_WHEEL};
    const Scenario *scenario = simulation->scenario;
    Schematic schematic = schematic_of(&simulation->network->circuit);
    if (scenario->device.kind)
        schematic.kind = kinds[scenario->device.kind];
    else
        schematic.has_amplifier = mapping_exists(&scenario->mapping);
    return schematic;
}

/* From 0 with the pin low to 1 with it high. */
static double level_of(const Scenario *scenario, double volts)
{
    const Mapping *mapping = scenario->device.kind ? &scenario->mapping : &(Mapping){0};
    const double low = mapping_apply(mapping, scenario->circuit.pins[0].low);
    return clamp((mapping_apply(mapping, volts) - low) /
                     (mapping_apply(mapping, scenario->circuit.pins[0].high) - low),
                 0, 1);
}

/* 1 while the stage's capacitor gains charge, -1 while it loses some, and 0 if it is at rest. A
 * Sallen-Key's is the one to ground. */
static int trend_of(const Engine *engine, size_t stage)
{
    const Circuit *circuit = engine_circuit(engine);
    size_t probe = 0;
    for (size_t i = 0, store = 0; i < circuit->part_count;
         store += part_is_store(&circuit->parts[i++]))
        if (circuit->parts[i].kind == CAPACITOR && circuit->parts[i].name[1] == (char)('1' + stage))
            probe = circuit->node_count + store;
    Curve ahead;
    system_relax(engine->now.system, &engine->now.state, &engine->now.inputs,
                 1e-6 * network_tau(engine->network), NULL, probe, &ahead);
    const double growth = fabs(curve_final(&ahead)) - fabs(ahead.initial);
    if (fabs(growth) < 1e-12 * circuit_swing(circuit))
        return 0;
    return growth > 0 ? 1 : -1;
}

static void add_trends(const Engine *engine, Schematic *schematic)
{
    static const char *const words[] = {"discharging", "no current", "charging"};
    const size_t count = engine_circuit(engine)->stage_count;
    int last = 0;
    for (size_t i = 0; i < fewer(count, SCENE_STAGE_LIMIT); i++)
        last = schematic->trends[i] = trend_of(engine, i + 1 < SCENE_STAGE_LIMIT ? i : count - 1);
    schematic->state = count > 1 ? label_format("C%zu %s", count, words[last + 1])
                                 : label_format("%s", words[last + 1]);
}

void simulation_add_present(Simulation *simulation, const Display *display, double now,
                            Scene *scene)
{
    const Scenario *scenario = simulation->scenario;
    const View *view = &simulation->view;
    Schematic *schematic = &scene->panel.schematic;
    const bool is_slow = view->settings.speed / view->period <= SLOWEST_FLICKER && now < view->end;
    size_t budget = STEPS_A_FRAME / 4;
    Bookmark position;
    *schematic = outline_of(simulation);
    for (size_t i = 0; i < SCENE_STAGE_LIMIT && simulation->measured.time.total > 0; i++)
        schematic->charges[i] = level_of(scenario, measure_mean(&simulation->measured));
    if (schematic->kind == SCHEMATIC_FAN && schematic->charges[0] == 0)
        schematic->state = (Label){"stalled"};
    if ((!is_slow && !display->beam) ||
        !timeline_seek(&simulation->timeline, now, &position, &budget))
        return;

    const Engine *engine = &position.engine;
    scene->beam =
        (Beam){display->beam, now, mapping_apply(&scenario->mapping, engine_output(engine)),
               scene_main_lane(scene)};
    if (!is_slow)
        return;
    schematic->is_instant = true;
    schematic->high = engine->high;
    const Circuit *circuit = engine_circuit(engine);
    for (size_t i = 0; i < fewer(circuit->stage_count, SCENE_STAGE_LIMIT); i++)
        schematic->charges[i] =
            level_of(scenario, instant_probe(&engine->now, i + 1 < SCENE_STAGE_LIMIT
                                                               ? circuit->stage_outputs[i]
                                                               : circuit->output));
    if (schematic->kind == SCHEMATIC_LED) {
        schematic->charges[0] = engine->high;
        schematic->state = label_format(engine->high ? "on" : "off");
    } else if (schematic->kind == SCHEMATIC_FILTER) {
        add_trends(engine, schematic);
    }
}
