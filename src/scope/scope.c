#include "scope/scope.h"

#include "base/quantity.h"
#include "scope/keys.h"
#include "scope/vertical.h"

/* In real seconds. */
#define ROLL_TIME                                                                  \
    2.0 /* a screen that takes this long to fill rolls, and a quicker one triggers \
         */
#define NOTICE_TIME 2.0
#define READOUT_TIME 0.25 /* numbers that change faster than this cannot be read */

static bool rolls(const Scope *scope)
{
    return scope->frame.span >= scope->subject->view.speed * ROLL_TIME * (1 - 1e-9);
}

static bool shows_all(const Scope *scope)
{
    return scope->frame.span >= scope->subject->end - scope->subject->known.min;
}

/* While time runs, it decides what is on the screen. */
static void follow(Scope *scope)
{
    const Subject *subject = scope->subject;
    Frame *frame = &scope->frame;
    const double step = frame_column_time(frame);
    const double latest = greater(subject->known.max - frame->span, subject->known.min);
    frame->zero = 0;
    frame->from = floor(latest / step) * step;
    if (rolls(scope) || shows_all(scope))
        return;

    /* Part of a column more, so that rounding cannot toss the edge between two of them. */
    const double lead = frame->span / SCENE_DIVISIONS / 2 + 0.382 * step;
    const double oldest =
        greater(latest - subject->home_span - subject->view.speed, subject->known.min);
    const double trigger =
        subject->kind->trigger(subject, (Range){oldest + lead, latest + lead}, frame->span);
    if (!isnan(trigger)) {
        frame->zero = trigger;
        frame->from = trigger - lead;
    }
}

static void keep_within_record(Scope *scope)
{
    const Range known = scope->subject->known;
    Frame *frame = &scope->frame;
    frame->from = clamp(frame->from, known.min, greater(known.max - frame->span, known.min));
}

void scope_set_span(Scope *scope, double span)
{
    Subject *subject = scope->subject;
    Frame *frame = &scope->frame;
    /* Late in a long run, a double can tell only so fine a time from the next. */
    const double reach = greater(fabs(subject->known.min), fabs(subject->known.max));
    span = clamp(span, greater(subject->spans.min, 1e-11 * reach), subject->spans.max);
    frame->from += (frame->span - span) / 2;
    frame->span = span;
    if (scope->running && !scope->from_the_start && isinf(subject->end))
        subject->known.max = greater(subject->known.max, span); /* so the screen is full */
    keep_within_record(scope);
}

void scope_autoset(Scope *scope)
{
    scope->volts = 0;
    scope->display.layout = VIEW_LAYOUT_AUTO;
    memset(scope->scene.lanes, 0, sizeof scope->scene.lanes);
    scope_set_span(scope, scope->subject->home_span);
}

Scope scope_open(Subject *subject, bool interactive)
{
    const View *view = &subject->view;
    Scope scope = {
        .subject = subject,
        .display = {view->layout, view->theory},
        .volts = view->volts,
        .running = isinf(subject->end),
        .interactive = interactive,
        .readout_age = INFINITY,
    };
    const double span = view->timebase > 0 ? SCENE_DIVISIONS * view->timebase : subject->home_span;
    range_include(&subject->spans, lesser(span, subject->end - subject->known.min));
    scope_set_span(&scope, span);
    scope.frame.from = subject->known.min;
    if (scope.running) /* a chart starts at time 0, and a triggered wave has settled */
        subject->known.max =
            rolls(&scope) && !subject->settled_on_opening ? span : subject->known.max + 2 * span;
    return scope;
}

void scope_close(Scope *scope)
{
    scope->subject->kind->free(scope->subject);
}

void scope_show(Scope *scope, Range times)
{
    scope->running = false;
    scope->subject->known.max = greater(scope->subject->known.max, times.max);
    scope->frame = (Frame){.from = times.min, .span = range_width(times)};
}

void scope_notify(Scope *scope, Label notice)
{
    scope->notice = notice;
    scope->notice_left = NOTICE_TIME;
}

static Label status_label(const Scope *scope)
{
    const Subject *subject = scope->subject;
    const double speed = subject->view.speed;
    if (scope->notice_left > 0)
        return scope->notice;
    if (!scope->running && scope->lag > 0.3)
        return label_format("working");
    if (!subject->kind->restart)
        return label_format("%s", "");
    if (!scope->running)
        return label_format(subject->known.max < subject->end ? "paused" : "whole run");

    const char *state = scope->frame.zero > 0 ? "triggered" : rolls(scope) ? "rolling" : "running";
    if (scope->lag > 0.3)
        return label_format("%s, slowed to keep up", state);
    if (speed == 1)
        return label_format("%s", state);
    return label_format("%s at \u00d7%s%g", state, speed < 1 ? "1/" : "",
                        greater(speed, 1 / speed));
}

static void pass_time(Scope *scope, double seconds)
{
    Subject *subject = scope->subject;
    scope->notice_left -= seconds;
    scope->readout_age += seconds;
    /* Time waits for a picture that is not finished. */
    if (scope->running && scope->complete)
        subject->known.max =
            lesser(subject->known.max + seconds * subject->view.speed, subject->end);
    if (scope->running)
        follow(scope);
    scope->running = scope->running && subject->known.max < subject->end;
    scope->lag = clamp(scope->lag + (scope->complete ? -seconds / 4 : seconds), 0, 0.6);
    if (scope->complete && !scope->running)
        scope->lag = 0;
}

void scope_tick(Scope *scope, double seconds, size_t columns)
{
    scope->frame.columns = columns;
    pass_time(scope, seconds);

    Scene scene = {.frame = scope->frame};
    const Scene *last = &scope->scene;
    scope->complete = scope->subject->kind->describe(scope->subject, &scope->display, &scene);
    for (size_t i = 0; i < scene.lane_count; i++)
        vertical_fit(&scene.lanes[i],
                     scene.lane_count == last->lane_count ? &last->lanes[i] : &(Lane){0},
                     scope->volts);

    if (scope->running && scope->readout_age < READOUT_TIME)
        memcpy(scene.readouts, last->readouts, sizeof scene.readouts);
    else if (scope->complete)
        scope->readout_age = 0;
    if (scope->interactive) {
        scene.status = status_label(scope);
        keys_describe(scope, &scene);
    }
    scope->scene = scene;
}

bool scope_finish(Scope *scope, size_t columns, const Progress *progress, Error *error)
{
    do {
        memset(scope->scene.lanes, 0, sizeof scope->scene.lanes);
        scope_tick(scope, 0, columns);
        if (!progress_report(progress, "drawing", NAN, error))
            return false;
    } while (!scope->complete);
    return true;
}
