/* A timer as the processor reads and writes it. */
#include "avr/chip/timer.h"

static bool is_wide(const Timer *timer)
{
    return timer->spec->max > 0xff;
}

/* Reading a low byte parks the high one in TEMP, so that the two are of one instant. */
static uint8_t read_low(Timer *timer, uint16_t value)
{
    timer->temporary = (uint8_t)(value >> 8);
    return (uint8_t)value;
}

uint8_t timer_read(Timer *timer, TimerRegister name)
{
    switch (name) {
    case TIMER_CONTROL_A:
        return timer->control_a;
    case TIMER_CONTROL_B:
        return timer->control_b;
    case TIMER_COUNT_LOW:
        return read_low(timer, timer->count);
    case TIMER_CAPTURE_LOW:
        return read_low(timer, timer->capture);
    case TIMER_COUNT_HIGH:
    case TIMER_CAPTURE_HIGH:
        return timer->temporary;
    case TIMER_COMPARE_A_LOW: /* only the processor changes these, so they bypass TEMP */
    case TIMER_COMPARE_B_LOW:
        return (uint8_t)timer->buffer[name == TIMER_COMPARE_B_LOW];
    case TIMER_COMPARE_A_HIGH:
    case TIMER_COMPARE_B_HIGH:
        return (uint8_t)(timer->buffer[name == TIMER_COMPARE_B_HIGH] >> 8);
    case TIMER_MASK:
        return timer->mask;
    case TIMER_FLAGS:
        return timer->flags;
    default:
        return 0;
    }
}

static void force_matches(Timer *timer, uint8_t strobes)
{
    for (size_t channel = 0; channel < TIMER_CHANNELS; channel++)
        if (strobes & 0x80 >> channel)
            timer_force_match(timer, channel);
}

static void write_compare(Timer *timer, size_t channel, uint16_t value)
{
    const TimerMode *mode = timer_mode(timer);
    timer->buffer[channel] = mode->top_source == TOP_FIXED ? value & mode->top : value;
    if (timer->buffer[channel] != value)
        timer->warned |= TIMER_WARN_COMPARE_CUT;
}

/* The datasheet allows this only where ICR is TOP, but a real Uno keeps the value in any mode
 * (forum.arduino.cc/t/509204), and many tutorials rely on that. */
static void write_capture(Timer *timer, uint16_t value)
{
    if (timer_mode(timer)->top_source != TOP_CAPTURE && value != timer->capture)
        timer->warned |= TIMER_WARN_CAPTURE_EARLY;
    timer->capture = value;
}

static void follow_mode(Timer *timer)
{
    const TimerMode *mode = timer_mode(timer);
    timer->falling &= mode->slope >= SLOPE_PHASE;
    for (size_t channel = 0; channel < TIMER_CHANNELS && !timer_is_pwm(timer); channel++)
        timer->compare[channel] = timer->buffer[channel];
}

void timer_write(Timer *timer, TimerRegister name, uint8_t value)
{
    const uint16_t word = (uint16_t)(is_wide(timer) ? timer->temporary << 8 | value : value);
    switch (name) {
    case TIMER_CONTROL_A:
        timer->control_a = value & 0xf3;
        break;
    case TIMER_CONTROL_B:
        timer->control_b = value & (is_wide(timer) ? 0xdf : 0x0f);
        force_matches(timer, is_wide(timer) ? 0 : value);
        break;
    case TIMER_CONTROL_C:
        force_matches(timer, value);
        break;
    case TIMER_COUNT_LOW:
        timer->count = word;
        timer->blocked = true;
        break;
    case TIMER_COMPARE_A_LOW:
    case TIMER_COMPARE_B_LOW:
        write_compare(timer, name == TIMER_COMPARE_B_LOW, word);
        break;
    case TIMER_CAPTURE_LOW:
        write_capture(timer, word);
        break;
    case TIMER_MASK:
        timer->mask = value & (is_wide(timer) ? 0x27 : 0x07);
        break;
    case TIMER_FLAGS: /* a one clears */
        timer->flags &= (uint8_t)~value;
        break;
    default: /* a high byte waits for its low one */
        timer->temporary = value;
    }
    follow_mode(timer);
}

unsigned timer_warnings(const Timer *timer)
{
    /* Setting up a mode takes several writes, so a reserved one counts only if the timer stays so.
     */
    return timer->warned |
           (timer_mode(timer)->slope == SLOPE_RESERVED ? TIMER_WARN_RESERVED_MODE : 0U);
}
