#include "scope/controls/actions.h"

#include "base/preferred.h"
#include "scope/knobs.h"
#include "scope/timebase.h"
#include "scope/vertical.h"

/* In slow motion, a period lasts about this many real seconds; a whole run, four times as many. */
#define SLOW_PERIOD 3.0

static bool is_live(Show *show)
{
    if (!show->scope.view->kind->restart)
        scope_notify(&show->scope, label_format("a capture does not run"));
    return show->scope.view->kind->restart;
}

void action_restart(Show *show, int amount)
{
    (void)amount;
    Scope *scope = &show->scope;
    if (!is_live(show))
        return;
    scope->view->kind->restart(scope->view);
    scope->view->known.max = scope->frame.from = scope->frame.zero = 0;
    scope->from_the_start = true;
    timebase_set_mode(scope, scope->mode);
}

void action_pause(Show *show, int amount)
{
    Scope *scope = &show->scope;
    if (scope->view->known.max >= scope->view->end)
        action_restart(show, amount);
    else if (scope->running)
        scope->running = false;
    else
        timebase_set_mode(scope, scope->mode);
}

void action_slow_motion(Show *show, int amount)
{
    Scope *scope = &show->scope;
    View *view = scope->view;
    if (!is_live(show))
        return;
    const bool whole = isfinite(view->end);
    const double slow = lesser(
        preferred_down_125(whole ? view->end / SLOW_PERIOD / 4 : view->period / SLOW_PERIOD), 0.5);
    view->settings.speed =
        view->settings.speed > slow ? slow : lesser(preferred_down_125(view->end / 3), 1);
    timebase_set_mode(scope, TRIGGER_AUTO);
    if (whole && !scope->running)
        action_restart(show, amount);
    const double span = scope->frame.span;
    const bool zooms_in = !whole && view->settings.speed == slow && span > 20 * view->period;
    if (zooms_in)
        timebase_zoom(scope, SCENE_DIVISIONS * preferred_up_125(view->period / 4), NAN);
    else if (scope->span_at_speed > 0)
        timebase_zoom(scope, scope->span_at_speed, NAN);
    scope->span_at_speed = zooms_in ? span : 0;
}

void action_speed(Show *show, int amount)
{
    ViewSettings *settings = &show->scope.view->settings;
    if (is_live(show))
        settings->speed = clamp(preferred_next_125(settings->speed, amount > 0), 1e-12, 1e3);
}

static void turn(Show *show, Knob knob, int clicks)
{
    scope_notify(&show->scope, knobs_turn(show->scope.view, knob, clicks));
}

void action_duty(Show *show, int amount)
{
    turn(show, KNOB_DUTY, amount);
}

void action_frequency(Show *show, int amount)
{
    turn(show, KNOB_FREQUENCY, amount);
}

void action_r(Show *show, int amount)
{
    turn(show, KNOB_R, amount);
}

void action_c(Show *show, int amount)
{
    turn(show, KNOB_C, amount);
}

void action_type(Show *show, int amount)
{
    (void)amount;
    show->typing = show->scope.view->kind->set;
    show->typed = (Label){""};
    show->help = show->blank = false;
}

void action_timebase(Show *show, int amount)
{
    timebase_step(&show->scope, amount, NAN);
}

/* With cursors out, the arrows are theirs. */
void action_pan(Show *show, int amount)
{
    Scope *scope = &show->scope;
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

void action_volts(Show *show, int amount)
{
    vertical_zoom(&show->scope, amount > 0);
}

void action_position(Show *show, int amount)
{
    vertical_move(&show->scope, amount / 12.0);
}

void action_autoset(Show *show, int amount)
{
    (void)amount;
    scope_autoset(&show->scope);
}

void action_layout(Show *show, int amount)
{
    (void)amount;
    Scope *scope = &show->scope;
    scope->display.layout = scope->scene.stacked ? VIEW_LAYOUT_OVERLAID : VIEW_LAYOUT_STACKED;
    scope->display.extras.ripple = false;
    scope_refit(scope);
}

/* Why an extra cannot be shown; or NULL. */
static const char *excuse_for(const Show *show, const bool *flag)
{
    const ViewExtras *extras = &show->scope.display.extras;
    const ViewKind *kind = show->scope.view->kind;
    const Scenario *scenario = show->exhibits.items[show->current]->scenario;
    if (flag == &extras->ripple || flag == &extras->persistence ||
        (flag == &extras->panel && kind->set))
        return NULL;
    if (!kind->restart)
        return "that is for a simulation, not a capture";
    if (flag == &extras->theory &&
        !(scenario_has_formula(scenario) && !mapping_exists(&scenario->mapping)))
        return "the formula needs fixed PWM and one stage";
    if (flag == &extras->current && scenario->device.kind)
        return "the current is shown only for a filter";
    return flag == &extras->stages && scenario->circuit.stage_count == 1 ? "there is only one stage"
                                                                         : NULL;
}

void action_extra(Show *show, int amount)
{
    Scope *scope = &show->scope;
    ViewExtras *extras = &scope->display.extras;
    bool *flag = (bool *)((char *)extras + amount);
    *flag = !*flag;
    if (flag == &extras->persistence) {
        trace_memory_clear(scope->trace_memory);
        scope_notify(scope, label_format("persistence %s", *flag ? "on" : "off"));
    } else if (flag != &extras->panel) {
        scope_refit(scope);
    }
    const char *excuse = *flag ? excuse_for(show, flag) : NULL;
    if (excuse)
        scope_notify(scope, label_format("%s", excuse));
}

void action_trigger_mode(Show *show, int amount)
{
    static const char *const names[] = {"auto", "normal", "single; Space arms it", "roll"};
    Scope *scope = &show->scope;
    if (!is_live(show))
        return;
    timebase_set_mode(scope, (TriggerMode)(((int)scope->mode + amount + TRIGGER_MODE_COUNT) %
                                           TRIGGER_MODE_COUNT));
    scope_notify(scope, label_format("trigger: %s", names[scope->mode]));
}

void action_trigger_edge(Show *show, int amount)
{
    Trigger *trigger = &show->scope.trigger;
    if (!is_live(show))
        return;
    const int choice = (2 * trigger->on_output + trigger->falling + amount + 4) % 4;
    *trigger = (Trigger){choice / 2, .falling = choice % 2};
    scope_notify(&show->scope,
                 label_format("trigger: %s, %s", trigger->on_output ? "output" : "pin",
                              trigger->falling ? "falling" : "rising"));
}

/* None, time, value, both. */
void action_cursors(Show *show, int amount)
{
    Cursors *cursors = &show->scope.cursors;
    const int choice =
        (cursors->shown[CURSORS_TIME] + 2 * cursors->shown[CURSORS_VALUE] + amount + 4) % 4;
    cursors->shown[CURSORS_TIME] = choice % 2;
    cursors->shown[CURSORS_VALUE] = choice / 2;
    cursors->chosen = choice == 2 ? 2 : 0;
    show->scope.readout_age = INFINITY;
}

void action_next_cursor(Show *show, int amount)
{
    Cursors *cursors = &show->scope.cursors;
    for (int tries = 0; tries < 3; tries++) {
        cursors->chosen = (cursors->chosen + (size_t)(4 + amount)) % 4;
        if (cursors->shown[cursors->chosen / 2])
            break;
    }
}

void action_reference(Show *show, int amount)
{
    (void)amount;
    TraceMemory *trace_memory = show->scope.trace_memory;
    if (trace_memory->has_reference)
        trace_memory->has_reference = false;
    else
        trace_memory_freeze(trace_memory, &show->scope.scene);
}

void action_sound(Show *show, int amount)
{
    (void)amount;
    show->sound = !show->sound;
    scope_notify(&show->scope,
                 label_format(!show->sound             ? "sound off"
                              : show_is_sounding(show) ? "sound on"
                                                       : "sound on, when running at full speed"));
}

void action_theme(Show *show, int amount)
{
    (void)amount;
    show->theme = !show->theme;
}

void action_screenshot(Show *show, int amount)
{
    (void)amount;
    show_save_picture(show);
}

void action_save(Show *show, int amount)
{
    (void)amount;
    show_save_scenario(show);
}

/* On a blank screen the first press only brings the slide back. */
void action_slide(Show *show, int amount)
{
    if (!show->blank)
        show_step(show, amount);
    show->blank = show->help = false;
}

void action_blank(Show *show, int amount)
{
    (void)amount;
    show->blank = !show->blank;
}

/* A clicker's button sends F5 and Escape in turn, so F5 only ever goes into it. */
void action_full_screen(Show *show, int amount)
{
    show->full_screen = amount > 0 || !show->full_screen;
}

void action_help(Show *show, int amount)
{
    (void)amount;
    show->help = !show->help;
}

/* Escape never quits: in a lecture it is pressed by mistake. */
void action_back_out(Show *show, int amount)
{
    (void)amount;
    if (show->alert.message[0] && !show->help && !show->blank)
        show->alert.message[0] = '\0';
    else
        *(show->blank ? &show->blank : show->help ? &show->help : &show->full_screen) = false;
}

void action_quit(Show *show, int amount)
{
    (void)amount;
    show->quit = true;
}
