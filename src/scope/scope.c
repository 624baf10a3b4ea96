#include "scope/scope.h"

#include "base/preferred.h"
#include "base/quantity.h"
#include "draw/layout.h"
#include "scope/columns.h"
#include "scope/knobs.h"
#include "scope/measurements.h"
#include "scope/timebase.h"
#include "scope/vertical.h"

/* In real seconds. */
#define NOTICE_TIME 2.5
#define HOLD_TIME 5.0     /* long enough to point at the difference */
#define READOUT_TIME 0.25 /* numbers that change faster than this cannot be read */

/* The timebase follows the period once that has changed by this factor. */
#define LARGE_CHANGE 3.0

/* A second, at full speed. With three blades, any quicker would flicker. */
#define FAN_TURNS 0.8

Scope scope_open(View *view, bool interactive)
{
    const ViewSettings *settings = &view->settings;
    Scope scope = {
        .view = view,
        .display = {settings->layout, .extras = settings->extras},
        .trigger = {settings->on_output, .falling = settings->falling},
        .volts = settings->volts,
        .moved = RANGE_EMPTY,
        .cursors.places = {{0.25, 0.75}, {0.25, 0.75}},
        .trace_memory = NEW(TraceMemory),
        .interactive = interactive,
        .readout_age = INFINITY,
    };
    if (!settings->panel_given)
        scope.display.extras.panel = interactive;
    timebase_open(&scope);
    return scope;
}

void scope_close(Scope *scope)
{
    scope->view->kind->free(scope->view);
    free(scope->trace_memory);
}

void scope_refit(Scope *scope)
{
    scope->volts = 0;
    scope->moved = RANGE_EMPTY;
    scope->readout_age = INFINITY;
    scope->hold_left = 0;
    for (size_t i = 0; i < scope->scene.lane_count; i++)
        scope->scene.lanes[i].division = 0;
}

void scope_autoset(Scope *scope)
{
    scope->display.layout = VIEW_LAYOUT_AUTO;
    scope->display.extras.ripple = false;
    scope_refit(scope);
    timebase_zoom(scope, view_usual_span(scope->view), ABOUT_TRIGGER);
    scope->lead = TIMEBASE_LEAD;
}

ViewSettings scope_settings(const Scope *scope)
{
    ViewSettings settings = scope->view->settings;
    const bool is_usual = scope->frame.span == scope->view->home_span;
    settings.timebase = is_usual ? 0 : scope->frame.span / SCENE_DIVISIONS;
    settings.volts = scope->volts;
    settings.speed = settings.speed == 1 || isfinite(scope->view->end) ? 0 : settings.speed;
    settings.layout = scope->display.layout;
    settings.on_output = scope->trigger.on_output;
    settings.falling = scope->trigger.falling;
    settings.extras = scope->display.extras;
    settings.panel_given |= !settings.extras.panel;
    return settings;
}

void scope_notify(Scope *scope, Label notice)
{
    scope->notice = notice;
    scope->notice_left = NOTICE_TIME;
}

/* AC coupling, with none of a real one's distortion: the axis is counted from the mean. */
static void zoom_into_ripple(Scene *scene)
{
    const size_t main = scene_main_lane(scene);
    Lane *lane = &scene->lanes[main];
    if (range_is_empty(lane->focus))
        return;
    lane->origin = scene->marks.kind && scene->marks.lane == main ? scene->marks.mean
                                                                  : range_middle(lane->focus);
    lane->content = lane->focus;
    lane->fixed = false;
    lane->note =
        label_format("AC: 0 is %s", quantity_label_symbol(lane->origin, lane->unit.text, 5).text);
}

static void fit_lanes(const Scope *scope, Scene *scene)
{
    const Scene *last = &scope->scene;
    for (size_t i = 0; i < scene->lane_count; i++) {
        const bool kept = scene->lane_count == last->lane_count && last->lanes[i].division > 0;
        scene->lanes[i].unfinished |= scope->hold_left > 0;
        vertical_fit(&scene->lanes[i], kept ? &last->lanes[i] : &(Lane){0}, scope->volts);
    }
    if (!range_is_empty(scope->moved) && scene->lane_count > 0)
        vertical_show(&scene->lanes[scene_main_lane(scene)], scope->moved);
}

/* Their readouts take the place of the last of the view's. */
static void add_cursors(const Scope *scope, Scene *scene)
{
    Cursors *cursors = &scene->cursors;
    *cursors = scope->cursors;
    cursors->lane = scene_main_lane(scene);
    const Lane *lane = &scene->lanes[cursors->lane];
    const double time = fabs(cursors->places[CURSORS_TIME][1] - cursors->places[CURSORS_TIME][0]) *
                        scene->frame.span;
    const double rise =
        fabs(cursors->places[CURSORS_VALUE][1] - cursors->places[CURSORS_VALUE][0]) *
        range_width(lane->shown);
    const size_t needed = 2U * cursors->shown[CURSORS_TIME] + cursors->shown[CURSORS_VALUE];
    scene->readout_count = fewer(scene->readout_count, SCENE_READOUT_LIMIT - needed);
    if (cursors->shown[CURSORS_TIME]) {
        scene_add_readout(scene, "\u0394t", quantity_label(time, UNIT_SECOND, 3), INK_FOURTH);
        scene_add_readout(scene, "1/\u0394t", quantity_label(1 / time, UNIT_HERTZ, 3), INK_FOURTH);
    }
    if (cursors->shown[CURSORS_VALUE])
        scene_add_readout(scene, strcmp(lane->unit.text, "V") == 0 ? "\u0394V" : "\u0394",
                          quantity_label_symbol(rise, lane->unit.text, 3), INK_FOURTH);
}

static void hold_readouts(Scope *scope, double seconds, Scene *scene)
{
    const Scene *last = &scope->scene;
    const bool holds = scope->running && (scope->readout_age += seconds) < READOUT_TIME;
    for (size_t i = 0; holds && i < fewer(scene->readout_count, last->readout_count); i++)
        if (last->readouts[i].ink != INK_FOURTH)
            scene->readouts[i] = last->readouts[i];
    if (!holds && scope->complete)
        scope->readout_age = 0;
}

static void add_panel(Scope *scope, double seconds, Panel *panel)
{
    if (scope->running && panel->schematic.kind >= SCHEMATIC_FAN)
        scope->turns = fmod(scope->turns + seconds * FAN_TURNS * panel->schematic.charges[0], 1);
    panel->schematic.turns = scope->turns;
    knobs_describe(scope->view, panel);
}

/* A running scope shows a change as it happens. A paused one shows the new circuit alone. */
static void follow_period(Scope *scope)
{
    const double change = scope->view->home_span / scope->home_at_zoom;
    if ((change > LARGE_CHANGE || change < 1 / LARGE_CHANGE) && !scope->display.beam)
        timebase_zoom(scope,
                      SCENE_DIVISIONS *
                          preferred_up_125(0.8 * change * scope->frame.span / SCENE_DIVISIONS),
                      ABOUT_TRIGGER);
}

/* A running scope shows a change as it happens, beside the wave as it was and on the same scales. A
 * paused one shows the new circuit alone. */
static void follow_knobs(Scope *scope)
{
    View *view = scope->view;
    if (!view->turned)
        return;
    view->turned = false;
    scope->changes++;
    scope->readout_age = INFINITY;
    if (scope->running || (view->kind->restart && isfinite(view->end))) {
        if (scope->hold_left <= 0)
            trace_memory_freeze(&scope->trace_memory->before, &scope->scene);
        scope->hold_left = HOLD_TIME;
    }
    follow_period(scope);
    if (scope->running)
        return;
    trace_memory_clear(scope->trace_memory);
    if (view->kind->redo && isinf(view->end)) {
        scope->hold_left = 0;
        view->kind->redo(view);
        timebase_trigger_again(scope);
    }
}

static void add_trigger_level(const Scope *scope, Scene *scene)
{
    const Range focus = scene->lanes[scene_main_lane(scene)].focus;
    scene->trigger =
        (TriggerLevel){scope->interactive && scope->trigger.on_output &&
                           scope->view->kind->trigger && !range_is_empty(focus),
                       scope->trigger.has_level ? scope->trigger.level : range_middle(focus)};
}

void scope_tick(Scope *scope, double seconds, double width, double height)
{
    View *view = scope->view;
    Scene scene = {.notes = scope->notes,
                   .has_dock = scope->has_dock,
                   .panel.shown =
                       scope->display.extras.panel && view->kind->set && !scope->has_dock};
    scope->frame.columns = layout_columns(width, height, scene_side(&scene));
    scope->notice_left -= seconds;
    scope->hold_left -= seconds;
    follow_knobs(scope);
    timebase_pass(scope, seconds);
    if (!scope->running && !frames_are_equal(&scope->frame, &scope->scene.frame))
        trace_memory_clear(scope->trace_memory);

    Display display = scope->display;
    display.layout = display.extras.ripple ? VIEW_LAYOUT_STACKED : display.layout;
    display.paused = !scope->running;
    scene.frame = scope->frame;
    scope->complete = view->kind->describe(view, &display, &scene);
    if (display.extras.ripple)
        zoom_into_ripple(&scene);
    measurements_add(display.measurements, &scene);
    if (scope->trace_memory->reference.is_kept && scene_main_plot(&scene))
        trace_memory_add_frozen(&scope->trace_memory->reference, "reference", &scene);
    else if (scope->hold_left > 0 && scope->trace_memory->before.is_kept &&
             !display.extras.ripple && !display.extras.response)
        trace_memory_add_frozen(&scope->trace_memory->before, "before", &scene);
    if (display.extras.persistence)
        trace_memory_persist(scope->trace_memory, scope->running ? seconds : 0, &scene);
    fit_lanes(scope, &scene);
    hold_readouts(scope, seconds, &scene);
    add_cursors(scope, &scene);
    add_trigger_level(scope, &scene);
    add_panel(scope, seconds, &scene.panel);
    scene.title = scope->title ? scope->title : scene.title;
    scene.caption = scope->caption && !scene.caption_is_news ? scope->caption : scene.caption;
    if (scope->interactive) {
        const bool is_paused = !scope->running && isinf(view->end);
        scene.status = scope->notice_left > 0
                           ? label_format("%s%s", scope->notice.text, is_paused ? ", paused" : "")
                           : timebase_status(scope);
        if (scene.is_settling)
            scene.status = label_format("%s, still settling", scene.status.text);
        scene.live = scope->running;
    }
    scope->scene = scene;
}

bool scope_finish(Scope *scope, double width, double height, const Progress *progress, Error *error)
{
    /* Twice over, since a trigger may not be found until the run has been worked out that far. */
    for (int passes = 0; passes < 2; passes += scope->complete) {
        scope->scene.lane_count = 0;
        scope_tick(scope, 0, width, height);
        if (!progress_report(progress, "drawing", NAN, error))
            return false;
    }
    return true;
}
