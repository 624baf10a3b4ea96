#include "analysis/tracking.h"

#include <float.h>

#include "circuit/measure.h"
#include "circuit/response.h"

/* The work must grow with the periods and not with the steps, of which a period may hold 10¹².
 * These many steps are followed: a fixed allowance, which takes under a second, and more for each
 * period. */
#define STEP_ALLOWANCE 1e6
#define STEPS_PER_PERIOD 64

typedef struct {
    Engine engine;
    Tracking *tracking;
    Sum squares, pin_squares;
    const Progress *progress;
    double finish;
    Error *error;
} Tracker;

static double volts_asked(const Engine *engine, const ActiveStep *active, double time)
{
    const Circuit *pin = &engine->network->circuit;
    const double elapsed = clamp(time - active->start, 0, active->step->length);
    const double level = step_duty(active->step, elapsed);
    return pin->pins[0].low + (engine->tracks[0].source.pwm.settings.inverted ? 1 - level : level) *
                                  circuit_swing(pin);
}

static double furthest(Range range, double from)
{
    return greater(range.max - from, from - range.min);
}

/* The worst error from `from` to the hold's end. The engine is no further on than that. */
static double worst_after(Engine engine, const Hold *hold, double from)
{
    Measure measure = measure_begin();
    size_t budget = SIZE_MAX;
    measure_within(&engine, from, NULL, &budget);
    measure_within(&engine, hold->times.max, &measure, &budget);
    return furthest(measure.output, hold->volts);
}

/* By halving, which is cheap since a hold is crossed in leaps, unless it is dithered. */
static void settle(const Engine *start, double band, Hold *hold)
{
    const double last_period =
        greater(hold->times.max - start->tracks[0].source.pwm.settings.period, hold->times.min);
    Range within = {hold->times.min, last_period};
    hold->end_error = worst_after(*start, hold, last_period);
    if (worst_after(*start, hold, within.min) <= band)
        within.max = within.min;
    for (int i = 0; i < 50 && range_width(within) > 0; i++) {
        const double middle = range_middle(within);
        *(worst_after(*start, hold, middle) <= band ? &within.max : &within.min) = middle;
    }
    hold->settled = hold->end_error <= band ? within.max - hold->times.min : NAN;
}

static bool follow_hold(Tracker *tracker, double volts, double until, bool listed)
{
    Tracking *tracking = tracker->tracking;
    const Circuit *pin = &tracker->engine.network->circuit;
    if (listed && tracking->hold_count < TRACKING_HOLD_LIMIT) {
        Hold *hold = &tracking->holds[tracking->hold_count++];
        *hold = (Hold){.volts = volts, .times = {tracker->engine.time, until}};
        settle(&tracker->engine, tracking->band, hold);
    }
    Measure measure = measure_begin();
    if (!measure_until(&tracker->engine, until, &measure, tracker->progress, tracker->finish,
                       tracker->error))
        return false;
    const double time = measure.time.total;
    const double high = measure.time_high.total;
    sum_add(&tracker->squares,
            measure.square_area.total - volts * (2 * measure.area.total - volts * time));
    sum_add(&tracker->pin_squares, high * pow(pin->pins[0].high - volts, 2) +
                                       (time - high) * pow(pin->pins[0].low - volts, 2));
    tracking->worst = greater(tracking->worst, furthest(measure.output, volts));
    return true;
}

static void follow_piece(Tracker *tracker, const ActiveStep *active, const Piece *piece)
{
    const Curve *curve = &piece->output;
    const double quickest =
        2 * PI * greater(0, response_corners(tracker->engine.network).max) +
        (active->step->kind == STEP_SINE ? 2 * PI * active->step->sine.frequency : 0);
    const int panels = 2 * (int)clamp(ceil(4 * quickest * curve->length), 1, 64);
    const double pin = engine_pin_volts(&tracker->engine, piece->high);
    for (int i = 0; i <= panels; i++) {
        const double t = curve->length * i / panels;
        const double weight =
            (i == 0 || i == panels ? 1 : 2 + 2 * (i % 2)) * curve->length / panels / 3;
        /* A list of levels has one for all of each piece, whose ends may lie on its boundaries. */
        const double at = active->step->kind == STEP_LEVELS ? curve->length / 2 : t;
        const double asked = volts_asked(&tracker->engine, active, piece->start + at);
        const double miss = curve_at(curve, t) - asked;
        sum_add(&tracker->squares, weight * miss * miss);
        sum_add(&tracker->pin_squares, weight * (pin - asked) * (pin - asked));
        tracker->tracking->worst = greater(tracker->tracking->worst, fabs(miss));
    }
}

static bool follow_motion(Tracker *tracker, const ActiveStep *active, double until)
{
    Piece piece;
    for (size_t steps = 1; engine_step(&tracker->engine, until, &piece); steps++) {
        follow_piece(tracker, active, &piece);
        if (steps % MEASURE_BUDGET == 0 &&
            !progress_report(tracker->progress, "tracking", piece.start / tracker->finish,
                             tracker->error))
            return false;
    }
    return true;
}

bool tracking_measure(Engine engine, Range window, double band, const Progress *progress,
                      Tracking *tracking, Error *error)
{
    const Pwm pwm = engine.tracks[0].source.pwm.settings;
    Tracker tracker = {engine, tracking, .progress = progress, .finish = window.max,
                       .error = error};
    *tracking = (Tracking){.band = band};
    if (!measure_until(&tracker.engine, window.min, NULL, progress, window.max, error))
        return false;
    const double slack =
        1e-9 * lesser(pwm.period, range_width(window)) + 16 * DBL_EPSILON * window.max;
    double steps = 0;
    for (double time = window.min; time + slack < window.max;) {
        if (++steps > STEP_ALLOWANCE + STEPS_PER_PERIOD * (time - window.min) / pwm.period) {
            tracking->abandoned = true;
            return true;
        }
        const ActiveStep active = script_active_step(pwm.script, pwm.loop, time + slack);
        const bool is_over = active.end <= time + slack / 2 && !pwm.loop; /* its last level holds */
        const double until = is_over ? window.max : clamp(active.end, time + slack, window.max);
        const bool whole =
            !is_over && active.start + slack >= window.min && active.end - slack <= window.max;
        if (!progress_report(progress, "tracking", time / window.max, error) ||
            !(is_over || active.step->kind == STEP_HOLD
                  ? follow_hold(&tracker, volts_asked(&engine, &active, INFINITY), until, whole)
                  : follow_motion(&tracker, &active, until)))
            return false;
        time = until;
    }
    tracking->rms =
        lesser(sqrt(greater(tracker.squares.total, 0) / range_width(window)), tracking->worst);
    tracking->pin_rms = sqrt(tracker.pin_squares.total / range_width(window));
    return true;
}
