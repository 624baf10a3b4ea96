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
    const Ladder *ladder = &simulation->shown.ladder;
    const PeriodTiming timing = engine_timing(&simulation->shown);
    const Range volts = steady_state(ladder, timing).output;
    const Range ends = {steady_mean(&ladder->circuit, 0), steady_mean(&ladder->circuit, 1)};
    const Label falling = term_label(volts.max - ends.min, "(t\u2212t1)");
    return label_format("high: %s %s    low: %s%s", quantity_label(ends.max, UNIT_VOLT, 3).text,
                        term_label(volts.min - ends.max, "t").text,
                        ends.min != 0 ? quantity_label(ends.min, UNIT_VOLT, 3).text : "",
                        falling.text + (ends.min != 0 ? 0 : strlen("+ ")));
}

static double steady_at(const Ladder *ladder, PeriodTiming timing, double phase)
{
    const Modes modes = ladder_steady_state(ladder, timing, phase);
    return ladder_output(ladder, &modes);
}

void simulation_add_theory(Simulation *simulation, Scene *scene)
{
    const Ladder *ladder = &simulation->shown.ladder;
    const Frame *frame = &scene->frame;
    const PeriodTiming timing = engine_timing(&simulation->shown);
    const double period = timing_period(timing);
    const double step = frame_column_time(frame);
    const double first = fmod(frame->from - simulation->shown.source.pwm.origin, period) + period;
    const Range extremes = {steady_at(ladder, timing, 0), steady_at(ladder, timing, timing.t1)};
    Lane *lane = &scene->lanes[scene->lane_count - 1];
    double left = steady_at(ladder, timing, fmod(first, period));
    for (size_t i = 0; i < frame->columns; i++) {
        const double phase = fmod(first + (double)i * step, period);
        Range range = {left, left};
        range_include(&range, left = steady_at(ladder, timing, fmod(phase + step, period)));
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

static bool can_clip(const Ladder *ladder, const Mapping *mapping)
{
    const Range linear = mapping_linear_part(mapping);
    return steady_mean(&ladder->circuit, 0) < linear.min ||
           steady_mean(&ladder->circuit, 1) > linear.max;
}

/* Fixed PWM and slow loops have the spectrum of their cycle. Returns false for any other source. */
static bool take_cycle_spectrum(Simulation *simulation, SpectrumRequest request)
{
    const Engine *shown = &simulation->shown;
    const bool is_pwm = simulation->scenario->type == SOURCE_PWM;
    const bool is_fixed = simulation_is_fixed(simulation);
    const double period = is_pwm ? shown->source.pwm.settings.period : simulation->view.period;
    const bool is_slow_loop = simulation_cycle(simulation) * FEWEST_CYCLES > PANE_PERIODS * period;
    if (!(is_fixed || is_slow_loop) || can_clip(&shown->ladder, request.mapping))
        return false;
    request.engine = (Engine){.ladder = shown->ladder,
                              .source = is_pwm ? source_pwm(shown->source.pwm.settings)
                                               : simulation_source(simulation)};
    request.carrier = 1 / period;
    request.cycle = is_fixed ? period : cycle_length(&request.engine.source);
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
                       &simulation->shown.ladder, &simulation->scenario->mapping,
                       &simulation->spectrum_columns, scene);
    scene->lanes[scene->lane_count - 1].note = simulation->spectrum_note;
}

static Schematic outline_of(const Scenario *scenario)
{
    static const SchematicKind kinds[] = {[DEVICE_NONE] = SCHEMATIC_FILTER,
                                          [DEVICE_LED] = SCHEMATIC_LED,
                                          [DEVICE_FAN] = SCHEMATIC_FAN,
                                          [DEVICE_RELAXATION] = SCHEMATIC_WHEEL};
    const size_t count = scenario->circuit.stage_count;
    return (Schematic){kinds[scenario->device.kind], count, isfinite(scenario->circuit.load),
                       !scenario->device.kind && mapping_exists(&scenario->mapping),
                       .state = count > SCENE_STAGE_LIMIT ? label_format("%zu stages", count)
                                                          : (Label){""}};
}

/* From 0 with the pin low to 1 with it high. */
static double level_of(const Scenario *scenario, double volts)
{
    const Mapping *mapping = scenario->device.kind ? &scenario->mapping : &(Mapping){0};
    const double low = mapping_apply(mapping, scenario->circuit.low);
    return clamp((mapping_apply(mapping, volts) - low) /
                     (mapping_apply(mapping, scenario->circuit.high) - low),
                 0, 1);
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
    *schematic = outline_of(scenario);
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
    for (size_t i = 0; i < fewer(engine->ladder.order, SCENE_STAGE_LIMIT); i++)
        schematic->charges[i] = level_of(
            scenario, ladder_voltage(&engine->ladder, &engine->modes,
                                     i + 1 < SCENE_STAGE_LIMIT ? i : engine->ladder.order - 1));
    if (schematic->kind == SCHEMATIC_LED) {
        schematic->charges[0] = engine->high;
        schematic->state = label_format(engine->high ? "on" : "off");
    } else if (schematic->kind == SCHEMATIC_FILTER) {
        const double drop = ladder_drive(&engine->ladder, engine->high) -
                            ladder_voltage(&engine->ladder, &engine->modes, 0);
        schematic->state = label_format(drop > 0 ? "charging" : "discharging");
        if (fabs(drop) < 1e-6 * (scenario->circuit.high - scenario->circuit.low))
            schematic->state = label_format("no current");
    }
}
