#include "scope/controls/actions.h"

#include "base/preferred.h"
#include "scope/knobs.h"
#include "scope/measurements.h"
#include "scope/scope.h"
#include "scope/timebase.h"
#include "scope/vertical.h"

/* In slow motion, a period lasts about this many real seconds; a whole run, four times as many. */
#define SLOW_PERIOD 3.0

static bool is_live(Scope *scope)
{
    if (!scope->view->kind->restart)
        scope_notify(scope, label_format("a capture does not run"));
    return scope->view->kind->restart;
}

void action_restart(Scope *scope, UNUSED int amount)
{
    if (!is_live(scope))
        return;
    scope->view->kind->restart(scope->view);
    scope->view->known.max = scope->frame.from = scope->frame.zero = 0;
    scope->from_the_start = true;
    timebase_set_mode(scope, scope->mode);
}

void action_pause(Scope *scope, int amount)
{
    if (scope->view->known.max >= scope->view->end)
        action_restart(scope, amount);
    else if (scope->running)
        scope->running = false;
    else
        timebase_set_mode(scope, scope->mode);
}

void action_slow_motion(Scope *scope, int amount)
{
    View *view = scope->view;
    if (!is_live(scope))
        return;
    const bool whole = isfinite(view->end);
    const double slow = lesser(
        preferred_down_125(whole ? view->end / SLOW_PERIOD / 4 : view->period / SLOW_PERIOD), 0.5);
    view->settings.speed =
        view->settings.speed > slow ? slow : lesser(preferred_down_125(view->end / 3), 1);
    timebase_set_mode(scope, TRIGGER_AUTO);
    if (whole && !scope->running)
        action_restart(scope, amount);
    const double span = scope->frame.span;
    const bool zooms_in = !whole && view->settings.speed == slow && span > 20 * view->period;
    if (zooms_in)
        timebase_zoom(scope, SCENE_DIVISIONS * preferred_up_125(view->period / 4), ABOUT_TRIGGER);
    else if (scope->span_at_speed > 0)
        timebase_zoom(scope, scope->span_at_speed, ABOUT_TRIGGER);
    scope->span_at_speed = zooms_in ? span : 0;
}

void action_speed(Scope *scope, int amount)
{
    ViewSettings *settings = &scope->view->settings;
    if (is_live(scope))
        settings->speed = clamp(preferred_next_125(settings->speed, amount > 0), 1e-12, 1e3);
}

void action_turn(Scope *scope, Knob knob, int clicks)
{
    scope_notify(scope, knobs_turn(scope->view, knob, clicks));
}

void action_timebase(Scope *scope, int amount)
{
    timebase_step(scope, amount, ABOUT_TRIGGER);
}

/* Moves the chosen cursor if cursors are shown, and otherwise the wave. */
void action_pan(Scope *scope, int amount)
{
    Cursors *cursors = &scope->cursors;
    const CursorPair pair = (CursorPair)(cursors->chosen / 2);
    double *place = &cursors->places[pair][cursors->chosen % 2];
    if (cursors->shown[pair]) {
        *place = clamp(*place + (pair == CURSORS_TIME ? amount : -amount) / 200.0, 0, 1);
    } else {
        scope->running = false;
        timebase_pan(scope, amount * frame_division(&scope->frame) / scope->frame.span);
    }
}

void action_volts(Scope *scope, int amount)
{
    vertical_zoom(scope, amount > 0);
}

void action_position(Scope *scope, int amount)
{
    vertical_move(scope, amount / 12.0);
}

void action_autoset(Scope *scope, UNUSED int amount)
{
    scope_autoset(scope);
}

void action_layout(Scope *scope, UNUSED int amount)
{
    scope->display.layout = scope->scene.stacked ? VIEW_LAYOUT_OVERLAID : VIEW_LAYOUT_STACKED;
    scope->display.extras.ripple = false;
    scope_refit(scope);
}

/* Why an extra cannot be shown; or NULL. */
static const char *why_not_shown(const Scope *scope, const bool *flag)
{
    const ViewExtras *extras = &scope->display.extras;
    const ViewKind *kind = scope->view->kind;
    const Scenario *scenario = scope->view->scenario;
    if (flag == &extras->ripple || flag == &extras->persistence ||
        (flag == &extras->panel && kind->set) || (flag == &extras->spectrum && !kind->set))
        return NULL;
    if (!kind->restart)
        return "that is for a simulation, not a capture";
    if (flag == &extras->theory &&
        !(scenario_has_formula(scenario) && !mapping_exists(&scenario->mapping)))
        return "the formula needs fixed PWM and one stage";
    if (flag == &extras->current && scenario->device.kind)
        return "the current is shown only for a filter";
    return flag == &extras->stages && scenario->circuit.stage_count <= 1 ? "there is only one stage"
                                                                         : NULL;
}

void action_extra(Scope *scope, int amount)
{
    ViewExtras *extras = &scope->display.extras;
    bool *flag = (bool *)((char *)extras + amount);
    *flag = !*flag;
    if (flag == &extras->persistence) {
        trace_memory_clear(scope->trace_memory);
        scope_notify(scope, label_format("persistence %s", *flag ? "on" : "off"));
    } else if (flag != &extras->panel) {
        scope_refit(scope);
    }
    const char *reason = *flag ? why_not_shown(scope, flag) : NULL;
    if (reason)
        scope_notify(scope, label_format("%s", reason));
}

void action_trigger_mode(Scope *scope, int amount)
{
    static const char *const names[] = {"auto", "normal", "single; Space arms it", "roll"};
    if (!is_live(scope))
        return;
    timebase_set_mode(scope, (TriggerMode)(((int)scope->mode + amount + TRIGGER_MODE_COUNT) %
                                           TRIGGER_MODE_COUNT));
    scope_notify(scope, label_format("trigger: %s", names[scope->mode]));
}

void action_trigger_edge(Scope *scope, int amount)
{
    Trigger *trigger = &scope->trigger;
    if (!is_live(scope))
        return;
    const int choice = (2 * trigger->on_output + trigger->falling + amount + 4) % 4;
    *trigger = (Trigger){choice / 2, .falling = choice % 2};
    scope_notify(scope, label_format("trigger: %s, %s", trigger->on_output ? "output" : "pin",
                                     trigger->falling ? "falling" : "rising"));
}

/* None, time, value, both. */
void action_cursors(Scope *scope, int amount)
{
    Cursors *cursors = &scope->cursors;
    const int choice =
        (cursors->shown[CURSORS_TIME] + 2 * cursors->shown[CURSORS_VALUE] + amount + 4) % 4;
    cursors->shown[CURSORS_TIME] = choice % 2;
    cursors->shown[CURSORS_VALUE] = choice / 2;
    cursors->chosen = choice == 2 ? 2 : 0;
    scope->readout_age = INFINITY;
}

void action_next_cursor(Scope *scope, int amount)
{
    Cursors *cursors = &scope->cursors;
    for (int tries = 0; tries < 3; tries++) {
        cursors->chosen = (cursors->chosen + (size_t)(4 + amount)) % 4;
        if (cursors->shown[cursors->chosen / 2])
            break;
    }
}

void action_reference(Scope *scope, UNUSED int amount)
{
    FrozenTrace *reference = &scope->trace_memory->reference;
    if (reference->is_kept)
        reference->is_kept = false;
    else
        trace_memory_freeze(reference, &scope->scene);
}

void action_measure(Scope *scope, int amount)
{
    scope->display.measurements ^= 1U << amount;
    if (measurements_count(scope->display.measurements) > SCENE_READOUT_LIMIT)
        scope_notify(scope, label_format("there is room for %d", SCENE_READOUT_LIMIT));
    scope->readout_age = INFINITY;
}

void action_trigger_on_output(Scope *scope, UNUSED int amount)
{
    if (is_live(scope))
        scope->trigger = (Trigger){!scope->trigger.on_output, .falling = scope->trigger.falling};
}
