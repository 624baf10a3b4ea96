/* Counting, and making the waveform. */
#include "avr/chip/timer.h"

/* The COM bits. In a PWM mode they say what a match on the way up does. */
typedef enum { ACTION_NONE, ACTION_TOGGLE, ACTION_CLEAR, ACTION_SET } Action;

static Action action_of(const Timer *timer, size_t channel)
{
    const Action action = (Action)(timer->control_a >> (6 - 2 * channel) & 3);
    const bool may_toggle = !timer_is_pwm(timer) || (channel == 0 && timer_mode(timer)->toggles_a);
    return action == ACTION_TOGGLE && !may_toggle ? ACTION_NONE : action;
}

bool timer_drives_pin(const Timer *timer, size_t channel)
{
    return action_of(timer, channel) != ACTION_NONE;
}

/* Puts a PWM output where it belongs while the count is below its compare value, or above. */
static void take_side(Timer *timer, size_t channel, bool below)
{
    const Action action = action_of(timer, channel);
    if (action == ACTION_CLEAR || action == ACTION_SET)
        timer->output[channel] = below == (action == ACTION_CLEAR);
}

static void act_on_match(Timer *timer, size_t channel, bool falling)
{
    if (action_of(timer, channel) == ACTION_TOGGLE)
        timer->output[channel] = !timer->output[channel];
    take_side(timer, channel, falling);
}

void timer_force_match(Timer *timer, size_t channel)
{
    if (!timer_is_pwm(timer))
        act_on_match(timer, channel, false);
}

static uint16_t top_of(const Timer *timer)
{
    const TimerMode *mode = timer_mode(timer);
    if (mode->top_source == TOP_COMPARE_A)
        return timer->compare[0];
    return mode->top_source == TOP_CAPTURE ? timer->capture : mode->top;
}

static void set_flag(Timer *timer, TimerFlag flag)
{
    timer->flags |= (uint8_t)(1 << flag);
}

static void match(Timer *timer)
{
    for (size_t channel = 0; channel < TIMER_CHANNELS; channel++) {
        if (timer->count == timer->compare[channel] && !timer->blocked) {
            set_flag(timer, channel == 0 ? TIMER_MATCH_A : TIMER_MATCH_B);
            act_on_match(timer, channel, timer->falling);
        }
    }
}

static void take_buffers(Timer *timer)
{
    for (size_t channel = 0; channel < TIMER_CHANNELS; channel++)
        timer->compare[channel] = timer->buffer[channel];
}

/* A count that has got past TOP runs on to MAX. */
static void tick_single_slope(Timer *timer, bool at_top)
{
    const bool fast = timer_mode(timer)->slope == SLOPE_FAST;
    match(timer);
    if (fast ? at_top : timer->count == timer->spec->max)
        set_flag(timer, TIMER_OVERFLOW);
    if (fast && at_top) {
        take_buffers(timer);
        for (size_t channel = 0; channel < TIMER_CHANNELS; channel++)
            take_side(timer, channel, true);
    }
    timer->count = at_top ? 0 : (timer->count + 1) & timer->spec->max;
}

/* Where the buffers are taken, an output may move with no match, to keep its pulse symmetric. */
static void tick_dual_slope(Timer *timer, bool at_top)
{
    const bool updates_at_top = timer_mode(timer)->slope == SLOPE_PHASE;
    const bool at_bottom = timer->count == 0 && (timer->falling || at_top);
    timer->falling = (timer->falling || at_top) && !at_bottom;
    match(timer);
    if (at_bottom)
        set_flag(timer, TIMER_OVERFLOW);
    if (updates_at_top ? at_top : at_bottom) {
        take_buffers(timer);
        for (size_t channel = 0; channel < TIMER_CHANNELS; channel++) {
            const uint16_t compare = timer->compare[channel];
            if (compare <= (updates_at_top ? timer->count : top_of(timer)))
                take_side(timer, channel, updates_at_top ? compare == timer->count : compare > 0);
        }
    }
    if (!at_bottom || top_of(timer) > 0)
        timer->count = (uint16_t)(timer->count + (timer->falling ? -1 : 1)) & timer->spec->max;
}

void timer_tick(Timer *timer)
{
    const TimerMode *mode = timer_mode(timer);
    const bool at_top = timer->count == top_of(timer) && (!timer->falling || timer->count == 0) &&
                        (!timer->blocked || mode->top_source == TOP_FIXED);
    if (at_top && mode->top_source == TOP_CAPTURE)
        set_flag(timer, TIMER_CAPTURE);
    if (mode->slope >= SLOPE_PHASE)
        tick_dual_slope(timer, at_top);
    else
        tick_single_slope(timer, at_top);
    timer->blocked = false;
}

/* How many ticks will do nothing but count. */
static uint64_t quiet_ticks(const Timer *timer)
{
    const int marks[] = {timer->compare[0], timer->compare[1], top_of(timer)};
    int least = timer->falling ? timer->count : timer->spec->max - timer->count;
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const int ahead = timer->falling ? timer->count - marks[i] : marks[i] - timer->count;
        if (ahead >= 0 && ahead < least)
            least = ahead;
    }
    return timer->blocked ? 0 : (uint64_t)least;
}

/* Cycles a tick, which is a power of two; 0 while it stands still. */
static uint64_t prescale_of(const Timer *timer)
{
    const uint64_t prescale = timer->spec->prescales[timer->control_b & 7];
    return timer->powered_down || (timer->prescaler_held && prescale > 1) ? 0 : prescale;
}

static uint64_t last_tick(const Timer *timer, uint64_t prescale)
{
    return timer->cycle - ((timer->cycle - timer->prescaler_start) & (prescale - 1));
}

uint64_t timer_next_event(const Timer *timer)
{
    const uint64_t prescale = prescale_of(timer);
    return prescale ? last_tick(timer, prescale) + (quiet_ticks(timer) + 1) * prescale : NEVER;
}

bool timer_step(Timer *timer, uint64_t until)
{
    if (until <= timer->cycle)
        return false;
    const uint64_t prescale = prescale_of(timer);
    const uint64_t event = timer_next_event(timer);
    const bool happens = event <= until;
    const uint64_t reached = happens ? event : until;
    if (prescale > 0) {
        const uint64_t quiet = (reached - last_tick(timer, prescale)) / prescale - happens;
        timer->count = (uint16_t)(timer->falling ? timer->count - quiet : timer->count + quiet);
    }
    timer->cycle = reached;
    if (happens)
        timer_tick(timer);
    return happens;
}
