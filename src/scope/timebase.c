#include "scope/timebase.h"

#include "base/preferred.h"

static bool is_slow(const Scope *scope)
{
    const double speed =
        scope->interactive ? scope->view->settings.speed : 1; /* a figure has no motion */
    return scope->frame.span >= speed * VIEW_ROLL_TIME * (1 - 1e-9);
}

static bool shows_all(const Scope *scope)
{
    return scope->frame.span >= scope->view->end - scope->view->known.min;
}

/* In slow motion the wave stands still, and a beam crosses it. */
static bool has_beam(const Scope *scope)
{
    const View *view = scope->view;
    return view->kind->trigger && scope->mode == TRIGGER_AUTO && scope->interactive &&
           view->settings.speed < 1 && is_slow(scope) && !shows_all(scope);
}

static bool rolls(const Scope *scope)
{
    return scope->mode == TRIGGER_ROLL ||
           (scope->mode == TRIGGER_AUTO && is_slow(scope) && !has_beam(scope));
}

/* Seconds from the screen's left to the trigger. That lies inside a column, and never between two,
 * where rounding would make the edge jitter. */
static double lead_time(const Scope *scope)
{
    const Frame *frame = &scope->frame;
    return (round(scope->lead * (double)frame->columns) + 0.382) * frame_column_time(frame);
}

static bool trigger_within(Scope *scope, Range when)
{
    Trigger trigger = scope->trigger;
    trigger.strict = scope->mode != TRIGGER_AUTO;
    when.min = greater(when.min, scope->view->known.min + greater(lead_time(scope), 0));
    const double time = range_is_empty(when) ? NAN
                                             : scope->view->kind->trigger(scope->view, trigger,
                                                                          when, scope->frame.span);
    if (!isnan(time)) {
        scope->frame.zero = time;
        scope->frame.from = time - lead_time(scope);
    }
    return !isnan(time);
}

static void follow_beam(Scope *scope)
{
    const double now = scope->view->known.max;
    Frame *frame = &scope->frame;
    const Range near = {now - 0.7 * frame->span + lead_time(scope),
                        now + lesser(lead_time(scope), 0)};
    if ((now < frame->from || now >= frame->from + frame->span) && !trigger_within(scope, near))
        *frame = (Frame){now, frame->span, .columns = frame->columns};
}

/* While time runs, it decides what is on the screen. */
static void follow(Scope *scope)
{
    const View *view = scope->view;
    Frame *frame = &scope->frame;
    const double latest = view->known.max - frame->span;
    const double last = latest + lead_time(scope); /* the last trigger whose screen is full */
    const double first = last - view->home_span - view->settings.speed;
    if (has_beam(scope)) {
        follow_beam(scope);
    } else if (!shows_all(scope) &&
               (scope->mode == TRIGGER_NORMAL || scope->mode == TRIGGER_SINGLE)) {
        const bool fired = trigger_within(scope, (Range){greater(first, scope->armed_at), last});
        scope->waiting = !fired;
        scope->running = !fired || scope->mode == TRIGGER_NORMAL;
    } else if (rolls(scope) || shows_all(scope) || !trigger_within(scope, (Range){first, last})) {
        const double step = frame_column_time(frame);
        frame->zero = 0;
        frame->from = greater(floor(latest / step) * step, view->known.min);
    }
}

void timebase_pass(Scope *scope, double seconds)
{
    View *view = scope->view;
    /* Time waits for a picture that is not finished, and so does the frame. */
    if (scope->running && scope->complete)
        view->known.max =
            lesser(view->known.max + seconds * lesser(view->settings.speed, view->pace), view->end);
    if (scope->running)
        follow(scope);
    scope->running = scope->running && view->known.max < view->end;
    scope->display.looks_ahead = has_beam(scope);
    scope->display.beam = has_beam(scope) || (shows_all(scope) && view->known.max < view->end);
    scope->lag = clamp(scope->lag + (scope->complete ? -seconds / 4 : seconds), 0, 0.6);
    if (scope->complete && !scope->running)
        scope->lag = 0;
}

/* Whether the run can be worked out up to `time` within a second. */
static bool can_jump_to(const Scope *scope, double time)
{
    const View *view = scope->view;
    return isinf(view->end) && (!scope->interactive || time - view->known.max <= view->pace);
}

static void keep_within_record(Scope *scope)
{
    const Range known = scope->view->known;
    Frame *frame = &scope->frame;
    const double last = known.max - (has_beam(scope) ? 0 : frame->span);
    frame->from = clamp(frame->from, known.min, greater(last, known.min));
    if (frame->zero != 0 && scope->running)
        scope->lead = clamp((frame->zero - frame->from) / frame->span, -1e6, 1);
}

void timebase_trigger_again(Scope *scope)
{
    View *view = scope->view;
    Frame *frame = &scope->frame;
    if (frame->zero != 0) {
        const Range when = {greater(frame->zero - view->home_span, view->known.min),
                            lesser(frame->zero, view->known.max)};
        const double time = range_is_empty(when)
                                ? NAN
                                : view->kind->trigger(view, scope->trigger, when, frame->span);
        frame->from += isnan(time) ? 0 : time - frame->zero;
        frame->zero = isnan(time) ? 0 : time;
    }
    keep_within_record(scope);
}

void timebase_zoom(Scope *scope, double span, double about)
{
    View *view = scope->view;
    Frame *frame = &scope->frame;
    const double lead = scope->running ? scope->lead : (frame->zero - frame->from) / frame->span;
    const bool on_trigger = about == ABOUT_TRIGGER && frame->zero != 0 && lead >= 0 &&
                            frame->zero >= frame->from && frame->zero <= frame->from + frame->span;
    /* Late in a long run, a double can tell only so fine a time from the next. */
    const double reach = greater(fabs(view->known.min), fabs(view->known.max));
    span = clamp(span, greater(view->spans.min, 1e-11 * reach), view->spans.max);
    if (about == ABOUT_TRIGGER)
        about = on_trigger ? lead : 0.5;
    frame->from += (frame->span - span) * about;
    frame->span = span;
    scope->home_at_zoom = view->home_span;
    if (scope->running && !scope->from_the_start && can_jump_to(scope, span))
        view->known.max = greater(view->known.max, span); /* so the screen is full */
    keep_within_record(scope);
    scope->lead = on_trigger && scope->running ? lead : scope->lead;
}

void timebase_step(Scope *scope, int direction, double about)
{
    timebase_zoom(scope,
                  SCENE_DIVISIONS *
                      preferred_next_125(scope->frame.span / SCENE_DIVISIONS, direction > 0),
                  about);
}

void timebase_pan(Scope *scope, double share)
{
    scope->running = scope->running && scope->frame.zero != 0 && !has_beam(scope);
    scope->frame.from += share * scope->frame.span;
    if (scope->running)
        scope->lead = clamp(scope->lead - share, -1e6, 1);
    else
        keep_within_record(scope);
}

void timebase_open(Scope *scope)
{
    View *view = scope->view;
    const double span = view_usual_span(view);
    scope->running = isinf(view->end);
    scope->lead = TIMEBASE_LEAD;
    range_include(&view->spans, lesser(span, view->end - view->known.min));
    const double head_start = view->known.max;
    timebase_zoom(scope, span, ABOUT_TRIGGER);
    scope->frame.from = view->known.min;
    if (has_beam(
            scope)) /* at the start of a period, or of the run if that is what is of interest */
        view->known.max = view->settled_on_opening ? head_start + span : 0;
    else if (scope->running && rolls(scope) && !view->settled_on_opening) /* from time 0 */
        view->known.max = can_jump_to(scope, span) ? span : 0;
    else if (scope->running) /* a triggered wave has settled */
        view->known.max += can_jump_to(scope, view->known.max + 2 * span) ? 2 * span : 0;
}

void timebase_show(Scope *scope, Range times)
{
    scope->running = false;
    scope->view->known.max = greater(scope->view->known.max, times.max);
    scope->frame = (Frame){.from = times.min, .span = range_width(times)};
}

void timebase_set_mode(Scope *scope, TriggerMode mode)
{
    scope->mode = mode;
    scope->armed_at = mode == TRIGGER_SINGLE ? scope->view->known.max : 0;
    scope->running = scope->view->known.max < scope->view->end;
}

static const char *running_state(const Scope *scope)
{
    if (scope->waiting && (scope->mode == TRIGGER_NORMAL || scope->mode == TRIGGER_SINGLE))
        return "waiting";
    if (has_beam(scope))
        return "slow motion";
    if (scope->frame.zero > 0)
        return "triggered";
    return rolls(scope) ? "rolling" : "running";
}

Label timebase_status(const Scope *scope)
{
    const View *view = scope->view;
    const double speed = view->settings.speed;
    if (!scope->running && scope->lag > 0.3)
        return label_format("working");
    if (!view->kind->restart)
        return (Label){""};
    if (!scope->running && view->known.max >= view->end)
        return label_format("whole run");
    if (!scope->running)
        return label_format(scope->mode == TRIGGER_SINGLE ? "stopped" : "paused");

    const char *state = running_state(scope);
    if (scope->lag > 0.3 || speed > view->pace)
        return label_format("%s, slowed to keep up", state);
    if (speed == 1)
        return label_format("%s", state);
    return label_format("%s \u00d7%s%.7g", state, speed < 1 ? "1/" : "", greater(speed, 1 / speed));
}
