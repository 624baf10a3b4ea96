/* A run's lanes and traces. */
#include "scope/views/simulation_state.h"

static Range range_of(const Column *columns, size_t count)
{
    Range range = RANGE_EMPTY;
    for (size_t i = 0; i < count; i++)
        range = range_union(range, columns[i].range);
    return range;
}

static void add_plot(Scene *scene, const char *name, Ink ink, PlotStyle style,
                     const Column *columns)
{
    Lane *lane = &scene->lanes[scene->lane_count - 1];
    scene->plots[scene->plot_count++] =
        (Plot){label_format("%s", name), ink, style, scene->lane_count - 1, .columns = columns};
    lane->content = range_union(lane->content, range_of(columns, scene->frame.columns));
}

static size_t earlier_stages(const Simulation *simulation)
{
    const size_t count = simulation->network->circuit.stage_count;
    return count > 0 ? count - 1 : 0;
}

/* Returns false if the budget ran out. */
static bool fill_rasters(Simulation *simulation, const ViewExtras *extras, const Frame *frame,
                         double until, size_t *budget)
{
    Raster *rasters = simulation->rasters;
    Timeline *timeline = &simulation->timeline;
    bool complete =
        raster_fill(&rasters[RASTER_OUTPUT], METER_OUTPUT, timeline, frame, until, budget);
    for (size_t stage = 0; extras->stages && !extras->ripple && stage < earlier_stages(simulation);
         stage++)
        complete &= raster_fill(&rasters[stage], simulation->network->circuit.stage_outputs[stage],
                                timeline, frame, until, budget);
    if (extras->current)
        complete &=
            raster_fill(&rasters[RASTER_CURRENT], network_current_probe(simulation->network),
                        timeline, frame, until, budget);
    return complete;
}

static void add_pin(const Simulation *simulation, const Raster *raster, Scene *scene)
{
    const Range rails = {simulation->scenario->circuit.pins[0].low,
                         simulation->scenario->circuit.pins[0].high};
    scene->lanes[scene->lane_count++] = (Lane){.weight = scene->stacked ? 1 : 3,
                                               .unit = {"V"},
                                               .content = rails,
                                               .focus = RANGE_EMPTY,
                                               .fixed = true};
    scene->plots[scene->plot_count++] =
        (Plot){{"PWM pin"}, INK_PIN, PLOT_LOGIC, 0, raster->pin, rails};
}

static void add_output(Simulation *simulation, const ViewExtras *extras, Scene *scene)
{
    const Scenario *scenario = simulation->scenario;
    const Mapping *mapping = &scenario->mapping;
    const size_t last = earlier_stages(simulation);
    const Column *filtered = simulation->rasters[RASTER_OUTPUT].out;
    for (size_t i = 0; i < scene->frame.columns; i++)
        simulation->mapped[i].range = mapping_range(mapping, filtered[i].range);
    if (scene->stacked)
        scene->lanes[scene->lane_count++] = (Lane){
            .weight = 3, .unit = label_format("%s", mapping_unit(mapping)), .content = RANGE_EMPTY};
    Lane *lane = &scene->lanes[scene->lane_count - 1];
    lane->focus = range_of(simulation->mapped, scene->frame.columns);

    /* A device is seen against its whole scale, and an amplifier against its rails. */
    if (scenario->device.kind ||
        (mapping_exists(mapping) && isfinite(range_width(mapping->limits)))) {
        lane->content = range_union(
            lane->content, scenario->device.kind ? mapping_range(mapping, scene->plots[0].levels)
                                                 : mapping->limits);
        lane->fixed = true;
    }
    for (size_t stage = 0; extras->stages && !extras->ripple && stage < last; stage++) {
        const bool dashed = last == 2 && stage == 1;
        const char *group = stage == 0 ? "earlier stages" : "";
        add_plot(scene, last <= 2 ? label_format("stage %zu", stage + 1).text : group,
                 dashed ? INK_FOURTH : INK_THIRD, dashed ? PLOT_DASHED : PLOT_THIN,
                 simulation->rasters[stage].out);
    }
    if (mapping_exists(mapping) && !scenario->device.kind && !extras->ripple)
        add_plot(scene, "filtered", INK_FOURTH, PLOT_THIN, filtered);
    add_plot(scene, mapping_exists(mapping) ? mapping->name.text : "filtered", INK_OUT, PLOT_WAVE,
             simulation->mapped);
}

static void add_current(const Simulation *simulation, Scene *scene)
{
    scene->lanes[scene->lane_count++] = (Lane){
        .weight = 1.4, .unit = {"A"}, .ticked = true, .content = {0, 0}, .focus = RANGE_EMPTY};
    add_plot(scene,
             circuit_is_ladder(&simulation->network->circuit) ? "current in R" : "pin's current",
             INK_FOURTH, PLOT_THIN, simulation->rasters[RASTER_CURRENT].out);
}

/* What firmware has to say takes the caption's place. */
static void add_words(Simulation *simulation, double now, Scene *scene)
{
    const Firmware *firmware = simulation->scenario->firmware;
    const Label line = firmware ? serial_last_line(&firmware->serial, now) : (Label){""};
    const bool crashed = firmware && firmware->crashed && firmware->reached <= now;
    simulation->serial = label_format("Serial: %s", line.text);
    scene->title = simulation->scenario->title;
    scene->caption =
        line.text[0] && !scene->has_dock ? simulation->serial.text : simulation->scenario->caption;
    if (crashed)
        scene->caption = firmware->crash.message;
    scene->caption_is_news = crashed;
}

/* While a paused picture is still being worked out, none of the last one may pass for it. */
static void wipe_unfinished(Simulation *simulation)
{
    for (size_t stage = 0; stage < RASTER_COUNT; stage++)
        raster_wipe_rest(&simulation->rasters[stage]);
    simulation->measured = measure_begin();
}

static Engine engine_of_knobs(const Simulation *simulation)
{
    Engine engine = {.network = simulation->network};
    Source sources[PIN_LIMIT];
    scenario_sources(simulation->scenario, &simulation->pwm, sources);
    engine.tracks[0].source = sources[0];
    if (simulation->scenario->type == SOURCE_PWM)
        engine.tracks[0].source.pwm.origin = simulation->origin;
    return engine;
}

static bool describe_response(Simulation *simulation, Scene *scene)
{
    scene->title = simulation->scenario->title;
    scene->panel.schematic = schematic_of(&simulation->network->circuit);
    chart_add_bode(simulation->network, 1 / simulation->view.period, &simulation->bode_columns,
                   scene);
    return true;
}

bool simulation_describe(View *view, const Display *display, Scene *scene)
{
    Simulation *simulation = (Simulation *)view;
    const Scenario *scenario = simulation->scenario;
    const Frame *frame = &scene->frame;
    const size_t order = simulation->network->average->order;
    ViewExtras extras = display->extras;
    if (extras.response)
        return describe_response(simulation, scene);
    extras.current &= !scenario->device.kind;
    extras.theory &= scenario_has_formula(scenario) && !mapping_exists(&scenario->mapping);

    size_t budget = STEPS_A_FRAME / (order > 1 ? 2 * order : 1);
    const double wanted = display->looks_ahead
                              ? clamp(frame->from + frame->span, view->known.max, view->end)
                              : view->known.max;
    const double until = simulation_reach(simulation, wanted, &budget);
    bool complete = fill_rasters(simulation, &extras, frame, until, &budget) && until == wanted;
    complete = complete && simulation_measure(simulation, frame, until, &budget);

    if (display->paused && !complete)
        wipe_unfinished(simulation);
    simulation->shown = display->paused && complete ? simulation->meter.position.engine
                                                    : engine_of_knobs(simulation);

    /* An output that would be a thin strip under the pulses gets a lane of its own. */
    const Raster *raster = &simulation->rasters[RASTER_OUTPUT];
    if (complete && simulation->natural_layout == VIEW_LAYOUT_AUTO)
        simulation->natural_layout = range_width(range_of(raster->out, frame->columns)) <
                                             0.2 * circuit_swing(&scenario->circuit)
                                         ? VIEW_LAYOUT_STACKED
                                         : VIEW_LAYOUT_OVERLAID;
    scene->stacked =
        scenario->device.kind ||
        (display->layout ? display->layout : simulation->natural_layout) == VIEW_LAYOUT_STACKED;
    add_pin(simulation, raster, scene);
    add_output(simulation, &extras, scene);
    if (extras.theory)
        simulation_add_theory(simulation, scene);
    scene->lanes[scene->lane_count - 1].unfinished = until < frame->from + frame->span;
    simulation_add_readouts(simulation, scene);
    simulation_add_present(simulation, display, lesser(until, view->known.max), scene);
    if (scenario->firmware && display->other_pins)
        simulation_add_other_pins(simulation, until, scene);
    if (scenario->firmware && display->plotter)
        simulation_add_plotter(simulation, until, scene);
    if (extras.current)
        add_current(simulation, scene);
    if (extras.spectrum)
        simulation_add_spectrum(simulation, display, lesser(until, frame->from + frame->span),
                                scene);
    add_words(simulation, lesser(lesser(until, view->known.max), frame->from + frame->span), scene);
    return complete;
}
