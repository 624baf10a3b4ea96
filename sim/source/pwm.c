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
static inline double next_level(Source *source, size_t later)
{
    const Pwm *pwm = &source->pwm.settings;
    if (!pwm->script)
        return pwm->duty;

    const double time = start_of(source, source->pwm.index + (double)later);
    const double nudged = time + slack(pwm, time);
    ActiveStep *active = &source->pwm.active;
    if (nudged >= active->end)
        *active = script_active_step(pwm->script, pwm->loop, nudged);
    /* Each of a list's levels has a boundary of its own to be nudged over. */
    const double elapsed = (active->step->kind == STEP_LEVELS ? nudged : time) - active->start;
    return step_duty(active->step, clamp(elapsed, 0, active->step->length));
}

/* The length of that period's pulse. With dither, ask only once for each period. */
static inline double next_width(Source *source, size_t later)
{
    const Pwm *pwm = &source->pwm.settings;
    const double level = next_level(source, later);
    if (!pwm->dithered)
        return pwm_round_duty(pwm, level) * pwm->period;
    const double wanted = clamp(level, 0, 1) * pwm->bins + source->pwm.carried;
    const double given = clamp(floor(wanted + 0.5), 0, pwm->bins);
    source->pwm.carried = wanted - given;
    return given / pwm->bins * pwm->period;
}

/* A period has three parts: before the pulse, the pulse, and after it. Empty ones are passed over.
 */
static Edge next(Source *source)
{
    const Pwm *pwm = &source->pwm.settings;
    const bool opens = source->pwm.part == 0;
    if (opens)
        source->pwm.width = next_width(source, 0);
    const double width = source->pwm.width;
    const double before = pwm->centred && width > 0 ? (pwm->period - width) / 2 : 0;
    const double lengths[] = {before, width,
                              pwm->centred && width > 0 ? before : pwm->period - width};
    const double start = start_of(source, source->pwm.index);
    const double end = start_of(source, source->pwm.index + 1);
    const double times[] = {start, lesser(start + before, end),
                            lesser(start + (before + width), end)};

    unsigned part = source->pwm.part < 2 ? source->pwm.part : 2;
    while (part < 2 && lengths[part] == 0)
        part++;
    const bool closes = part == 2 || lengths[part + 1] == 0;
    source->pwm.part = closes ? 0 : part + 1;
    source->pwm.index += closes;
    return (Edge){times[part],   closes ? end : times[part + 1],
                  lengths[part], (part == 1) != pwm->inverted,
                  opens,         .closes_period = closes};
}

/* With dither, that is the timing on average. */
static PeriodTiming next_timing(Source *source)
{
    const Pwm *pwm = &source->pwm.settings;
    const double level = next_level(source, 0);
    const double width =
        (pwm->dithered ? clamp(level, 0, 1) : pwm_round_duty(pwm, level)) * pwm->period;
    const double before = pwm->centred ? (pwm->period - width) / 2 : 0;
    if (pwm->inverted)
        return (PeriodTiming){pwm->period - width, width, before + width};
    return (PeriodTiming){width, pwm->period - width, before};
}

static double repeats(Source *source, PeriodTiming *timing)
{
    const Pwm *pwm = &source->pwm.settings;
    const ActiveStep *active = &source->pwm.active;
    const double time = start_of(source, source->pwm.index);
    double count = INFINITY;
    if (source->pwm.part > 0 || pwm->dithered)
        return 0;
    if (pwm->script && (pwm->loop || time < pwm->script->length)) {
        if (!active->step || active->step->kind != STEP_HOLD)
            return 0;
        /* One short, to leave the period at the boundary to next_level. */
        count = floor((active->end - time) / pwm->period) - 1;
        if (count <= 0)
            return 0;
    }
    *timing = next_timing(source);
    return count;
}

static size_t widths(Source *source, double time, size_t most, double *t1, double *period)
{
    const Pwm *pwm = &source->pwm.settings;
    *period = pwm->period;
    const size_t count = source->pwm.part > 0 || pwm->centred || pwm->inverted
                             ? 0
                             : (size_t)clamp(time / *period, 0, (double)most);
    for (size_t i = 0; i < count; i++)
        t1[i] = next_width(source, i);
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

void pwm_follow(Pwm *pwm, const Pwm *before, const Pwm *after)
{
    if (pwm->period != before->period)
        return;
    if (pwm->inverted != before->inverted && pwm->duty == before->duty)
        pwm->duty = after->duty;
    pwm->period = after->period;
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
    Edge edge = next(source);
    while (edge.end <= time && !edge.closes_period)
        edge = next(source);
    return edge;
}
