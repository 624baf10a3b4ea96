#include "scope/timebase.h"

#include "base/preferred.h"

static bool is_slow(const Scope *scope)
{
    const double speed =
        scope->interactive ? scope->subject->view.speed : 1; /* a figure has no motion */
    return scope->frame.span >= speed * SUBJECT_ROLL_TIME * (1 - 1e-9);
}

static bool shows_all(const Scope *scope)
{
    return scope->frame.span >= scope->subject->end - scope->subject->known.min;
}

/* In slow motion the wave stands still, and a beam crosses it. */
static bool has_beam(const Scope *scope)
{
    const Subject *subject = scope->subject;
    return subject->kind->trigger && scope->mode == SWEEP_AUTO && scope->interactive &&
           subject->view.speed < 1 && is_slow(scope) && !shows_all(scope);
}

static bool rolls(const Scope *scope)
{
    return scope->mode == SWEEP_ROLL ||
           (scope->mode == SWEEP_AUTO && is_slow(scope) && !has_beam(scope));
}

/* Part of a column more, so that rounding cannot toss the edge between two of them. */
static double lead_time(const Scope *scope)
{
    const Frame *frame = &scope->frame;
    return (round(scope->lead * (double)frame->columns) + 0.382) * frame_column_time(frame);
}

static bool trigger_within(Scope *scope, Range when)
{
    Trigger trigger = scope->trigger;
    trigger.strict = scope->mode != SWEEP_AUTO;
    when.min = greater(when.min, scope->subject->known.min + greater(lead_time(scope), 0));
    const double time =
        range_is_empty(when)
            ? NAN
            : scope->subject->kind->trigger(scope->subject, trigger, when, scope->frame.span);
    if (!isnan(time)) {
        scope->frame.zero = time;
        scope->frame.from = time - lead_time(scope);
    }
    return !isnan(time);
}

static void follow_beam(Scope *scope)
{
    const double now = scope->subject->known.max;
    Frame *frame = &scope->frame;
    const Range near = {now - 0.7 * frame->span + lead_time(scope),
                        now + lesser(lead_time(scope), 0)};
    if ((now < frame->from || now >= frame->from + frame->span) && !trigger_within(scope, near))
        *frame = (Frame){now, frame->span, .columns = frame->columns};
}

/* While time runs, it decides what is on the screen. */
static void follow(Scope *scope)
{
    const Subject *subject = scope->subject;
    Frame *frame = &scope->frame;
    const double latest = subject->known.max - frame->span;
    const double last = latest + lead_time(scope); /* the last trigger whose screen is full */
    const double first = last - subject->home_span - subject->view.speed;
    if (has_beam(scope)) {
        follow_beam(scope);
    } else if (!shows_all(scope) && (scope->mode == SWEEP_NORMAL || scope->mode == SWEEP_SINGLE)) {
        const bool fired = trigger_within(scope, (Range){greater(first, scope->armed_at), last});
        scope->waiting = !fired;
        scope->running = !fired || scope->mode == SWEEP_NORMAL;
    } else if (rolls(scope) || shows_all(scope) || !trigger_within(scope, (Range){first, last})) {
        const double step = frame_column_time(frame);
        frame->zero = 0;
        frame->from = greater(floor(latest / step) * step, subject->known.min);
    }
}

void timebase_pass(Scope *scope, double seconds)
{
    Subject *subject = scope->subject;
    /* Time waits for a picture that is not finished, and so does the frame. */
    if (scope->running && scope->complete)
        subject->known.max =
            lesser(subject->known.max + seconds * lesser(subject->view.speed, subject->pace),
                   subject->end);
    if (scope->running)
        follow(scope);
    scope->running = scope->running && subject->known.max < subject->end;
    scope->display.looks_ahead = has_beam(scope);
    scope->display.beam =
        has_beam(scope) || (shows_all(scope) && subject->known.max < subject->end);
    scope->lag = clamp(scope->lag + (scope->complete ? -seconds / 4 : seconds), 0, 0.6);
    if (scope->complete && !scope->running)
        scope->lag = 0;
}

/* Without keeping the user waiting. */
static bool can_jump_to(const Scope *scope, double time)
{
    const Subject *subject = scope->subject;
    return isinf(subject->end) &&
           (!scope->interactive || time - subject->known.max <= subject->pace);
}

static void keep_within_record(Scope *scope)
{
    const Range known = scope->subject->known;
    Frame *frame = &scope->frame;
    const double last = known.max - (has_beam(scope) ? 0 : frame->span);
    frame->from = clamp(frame->from, known.min, greater(last, known.min));
    if (frame->zero != 0 && scope->running)
        scope->lead = clamp((frame->zero - frame->from) / frame->span, -1e6, 1);
}

void timebase_trigger_again(Scope *scope)
{
    Subject *subject = scope->subject;
    Frame *frame = &scope->frame;
    if (frame->zero != 0) {
        const Range when = {greater(frame->zero - subject->home_span, subject->known.min),
                            lesser(frame->zero, subject->known.max)};
        const double time = range_is_empty(when) ? NAN
                                                 : subject->kind->trigger(subject, scope->trigger,
                                                                          when, frame->span);
        frame->from += isnan(time) ? 0 : time - frame->zero;
        frame->zero = isnan(time) ? 0 : time;
    }
    keep_within_record(scope);
}

void timebase_zoom(Scope *scope, double span, double about)
{
    Subject *subject = scope->subject;
    Frame *frame = &scope->frame;
    const double lead = scope->running ? scope->lead : (frame->zero - frame->from) / frame->span;
    const bool on_trigger = isnan(about) && frame->zero != 0 && lead >= 0 &&
                            frame->zero >= frame->from && frame->zero <= frame->from + frame->span;
    /* Late in a long run, a double can tell only so fine a time from the next. */
    const double reach = greater(fabs(subject->known.min), fabs(subject->known.max));
    span = clamp(span, greater(subject->spans.min, 1e-11 * reach), subject->spans.max);
    frame->from += (frame->span - span) * (on_trigger ? lead : isnan(about) ? 0.5 : about);
    frame->span = span;
    if (scope->running && !scope->from_the_start && can_jump_to(scope, span))
        subject->known.max = greater(subject->known.max, span); /* so the screen is full */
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
    Subject *subject = scope->subject;
    const double span = subject_usual_span(subject);
    scope->running = isinf(subject->end);
    scope->lead = TIMEBASE_LEAD;
    range_include(&subject->spans, lesser(span, subject->end - subject->known.min));
    const double head_start = subject->known.max;
    timebase_zoom(scope, span, NAN);
    scope->frame.from = subject->known.min;
    if (has_beam(
            scope)) /* at the start of a period, or of the run if that is what is of interest */
        subject->known.max = subject->settled_on_opening ? head_start + span : 0;
    else if (scope->running && rolls(scope) && !subject->settled_on_opening) /* from time 0 */
        subject->known.max = can_jump_to(scope, span) ? span : 0;
    else if (scope->running) /* a triggered wave has settled */
        subject->known.max += can_jump_to(scope, subject->known.max + 2 * span) ? 2 * span : 0;
}

void timebase_show(Scope *scope, Range times)
{
    scope->running = false;
    scope->subject->known.max = greater(scope->subject->known.max, times.max);
    scope->frame = (Frame){.from = times.min, .span = range_width(times)};
}

void timebase_set_mode(Scope *scope, SweepMode mode)
{
    scope->mode = mode;
    scope->armed_at = mode == SWEEP_SINGLE ? scope->subject->known.max : 0;
    scope->running = scope->subject->known.max < scope->subject->end;
}

Label timebase_status(const Scope *scope)
{
    const Subject *subject = scope->subject;
    const double speed = subject->view.speed;
    if (!scope->running && scope->lag > 0.3)
        return label_format("working");
    if (!subject->kind->restart)
        return (Label){""};
    if (!scope->running)
        return label_format(subject->known.max >= subject->end ? "whole run"
                            : scope->mode == SWEEP_SINGLE      ? "stopped"
                                                               : "paused");

    const bool strict = scope->mode == SWEEP_NORMAL || scope->mode == SWEEP_SINGLE;
    const char *state = strict && scope->waiting ? "waiting"
                        : has_beam(scope)        ? "slow motion"
                        : scope->frame.zero > 0  ? "triggered"
                        : rolls(scope)           ? "rolling"
                                                 : "running";
    if (scope->lag > 0.3 || speed > subject->pace)
        return label_format("%s, slowed to keep up", state);
    if (speed == 1)
        return label_format("%s", state);
    return label_format("%s \u00d7%s%.7g", state, speed < 1 ? "1/" : "", greater(speed, 1 / speed));
}
