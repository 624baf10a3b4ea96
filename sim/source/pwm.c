/* PWM of fixed period, whose duty is fixed too or follows a script. */
#include <float.h>

#include "source/source.h"

double pwm_round_duty(const Pwm *pwm, double duty)
{
    if (pwm->bins > 0) /* a tie goes up, even when rounding has left it a hair short */
        duty = floor(duty * pwm->bins + (0.5 + 1e-9)) / pwm->bins;
    return clamp(duty, 0, 1);
}

static double start_of(const Source *source, double index)
{
    return source->pwm.origin + index * source->pwm.settings.period;
}

/* How far short of a step's boundary rounding alone might leave a period that begins on it. */
static double slack(const Pwm *pwm, double time)
{
    return 1e-9 * pwm->period + 8 * DBL_EPSILON * time;
}

/* Of the period that is about to open, or one that is `later` than that; never an earlier one
 * than last time. */
static inline double next_duty(Source *source, size_t later)
{
    const Pwm *pwm = &source->pwm.settings;
    if (!pwm->script)
        return pwm_round_duty(pwm, pwm->duty);

    const double time = start_of(source, source->pwm.index + (double)later);
    const double nudged = time + slack(pwm, time);
    ActiveStep *active = &source->pwm.active;
    if (nudged >= active->end)
        *active = script_active_step(pwm->script, pwm->loop, nudged);
    /* Each of a list's levels has a boundary of its own to be nudged over. */
    const double elapsed = (active->step->kind == STEP_LEVELS ? nudged : time) - active->start;
    return pwm_round_duty(pwm, step_duty(active->step, clamp(elapsed, 0, active->step->length)));
}

static Edge next(Source *source)
{
    const double period = source->pwm.settings.period;
    const double start = start_of(source, source->pwm.index);
    const bool opens = source->pwm.t1 == 0;
    const double t1 = opens ? next_duty(source, 0) * period : source->pwm.t1;
    const double end = start_of(source, source->pwm.index + 1);
    const double fall = lesser(start + t1, end);

    if (opens && t1 > 0 && t1 < period) {
        source->pwm.t1 = t1;
        return (Edge){start, fall, t1, .high = true, .opens_period = true};
    }
    source->pwm.index++;
    source->pwm.t1 = 0;
    if (opens) /* all high or all low */
        return (Edge){start, end, period, t1 > 0, .opens_period = true, .closes_period = true};
    return (Edge){fall, end, period - t1, .high = false, .closes_period = true};
}

static PeriodTiming next_timing(Source *source)
{
    const double period = source->pwm.settings.period;
    const double t1 = next_duty(source, 0) * period;
    return (PeriodTiming){t1, period - t1};
}

static double repeats(Source *source, PeriodTiming *timing)
{
    const Pwm *pwm = &source->pwm.settings;
    const ActiveStep *active = &source->pwm.active;
    const double time = start_of(source, source->pwm.index);
    double count = INFINITY;
    if (source->pwm.t1 > 0)
        return 0;
    if (pwm->script && (pwm->loop || time < pwm->script->length)) {
        if (!active->step || active->step->kind != STEP_HOLD)
            return 0;
        /* One short, to leave the period at the boundary to next_duty. */
        count = floor((active->end - time) / pwm->period) - 1;
        if (count <= 0)
            return 0;
    }
    *timing = next_timing(source);
    return count;
}

static size_t widths(Source *source, double time, size_t most, double *t1, double *period)
{
    *period = source->pwm.settings.period;
    const size_t count = source->pwm.t1 > 0 ? 0 : (size_t)clamp(time / *period, 0, (double)most);
    for (size_t i = 0; i < count; i++)
        t1[i] = next_duty(source, i) * *period;
    return count;
}

static double skip(Source *source, double periods)
{
    source->pwm.index += periods;
    return start_of(source, source->pwm.index);
}

static PeriodTiming first_period(const Source *source, double *phase)
{
    Source fresh = source_pwm(source->pwm.settings);
    *phase = 0;
    return next_timing(&fresh);
}

Source source_pwm(Pwm pwm)
{
    static const SourceKind kind = {next, repeats, skip, first_period, widths};
    return (Source){.kind = &kind, .pwm = {.settings = pwm, .active.end = -INFINITY}};
}

bool source_is_pwm(const Source *source)
{
    return source->kind->next == next;
}

double pwm_origin_after(double origin, double old_period, double time, double period)
{
    const double turns = (time - origin) / old_period;
    return time - (turns - floor(turns)) * period;
}

Edge pwm_change_period(Source *source, double time, double period)
{
    Pwm pwm = source->pwm.settings;
    const double origin = pwm_origin_after(source->pwm.origin, pwm.period, time, period);
    pwm.period = period;
    *source = source_pwm(pwm);
    source->pwm.origin = origin;
    const Edge first = next(source);
    return first.end > time ? first : next(source);
}
