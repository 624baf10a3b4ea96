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

static bool shows_stage(const Simulation *simulation, const ViewExtras *extras, size_t stage)
{
    return stage + 1 == simulation->ladder.order || (extras->stages && !extras->ripple) ||
           (extras->current && stage == 0);
}

static void add_pin(const Simulation *simulation, const Raster *raster, Scene *scene)
{
    const Range rails = {simulation->scenario->circuit.low, simulation->scenario->circuit.high};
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
    const size_t last = simulation->ladder.order - 1;
    const Column *filtered = simulation->rasters[last].out;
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
    add_plot(scene, "current in R", INK_FOURTH, PLOT_THIN, simulation->rasters[0].current);
}

/* What firmware has to say takes the caption's place. */
static void add_words(Simulation *simulation, double now, Scene *scene)
{
    const Firmware *firmware = simulation->scenario->firmware;
    const Label line = firmware ? serial_last_line(&firmware->serial, now) : (Label){""};
    const bool crashed = firmware && firmware->crashed && firmware->reached <= now;
    simulation->serial = label_format("Serial: %s", line.text);
    scene->title = simulation->scenario->title;
    scene->caption = line.text[0] ? simulation->serial.text : simulation->scenario->caption;
    if (crashed)
        scene->caption = firmware->crash.message;
    scene->caption_is_news = crashed;
}

/* While a paused picture is still being worked out, none of the last one may pass for it. */
static void wipe_unfinished(Simulation *simulation)
{
    for (size_t stage = 0; stage < simulation->ladder.order; stage++)
        raster_wipe_rest(&simulation->rasters[stage]);
    simulation->measured = measure_begin();
}

static Engine engine_of_knobs(const Simulation *simulation)
{
    Engine engine = {.ladder = simulation->ladder, .source = simulation_source(simulation)};
    if (simulation->scenario->type == SOURCE_PWM)
        engine.source.pwm.origin = simulation->origin;
    return engine;
}

bool simulation_describe(View *view, const Display *display, Scene *scene)
{
    Simulation *simulation = (Simulation *)view;
    const Scenario *scenario = simulation->scenario;
    const Frame *frame = &scene->frame;
    const size_t order = simulation->ladder.order;
    ViewExtras extras = display->extras;
    extras.current &= !scenario->device.kind;
    extras.theory &= scenario_has_formula(scenario) && !mapping_exists(&scenario->mapping);

    size_t budget = STEPS_A_FRAME / (order * order > 8 ? 2 * order : order);
    const double wanted = display->looks_ahead
                              ? clamp(frame->from + frame->span, view->known.max, view->end)
                              : view->known.max;
    const double until = simulation_reach(simulation, wanted, &budget);
    bool complete = until == wanted;
    for (size_t stage = order; stage-- > 0;)
        if (shows_stage(simulation, &extras, stage))
            complete &= raster_fill(&simulation->rasters[stage], stage, &simulation->timeline,
                                    frame, until, &budget);
    complete = complete && simulation_measure(simulation, frame, until, &budget);

    if (display->paused && !complete)
        wipe_unfinished(simulation);
    simulation->shown = display->paused && complete ? simulation->meter.position.engine
                                                    : engine_of_knobs(simulation);

    /* An output that would be a thin strip under the pulses gets a lane of its own. */
    const Raster *raster = &simulation->rasters[order - 1];
    if (complete && simulation->natural_layout == VIEW_LAYOUT_AUTO)
        simulation->natural_layout = range_width(range_of(raster->out, frame->columns)) <
                                             0.2 * (scenario->circuit.high - scenario->circuit.low)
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
    if (extras.current)
        add_current(simulation, scene);
    if (extras.spectrum)
        simulation_add_spectrum(simulation, display, lesser(until, frame->from + frame->span),
                                scene);
    add_words(simulation, lesser(lesser(until, view->known.max), frame->from + frame->span), scene);
    return complete;
}
