#include <Arduino.h>

#include "sharkfin_pwm.h"

/* When the next period is due, as micros() counts. */
static uint32_t next_start;

/* The difference stays right when micros() wraps round, every 71 minutes. */
static int32_t time_until(uint32_t moment)
{
    return (int32_t)(moment - micros());
}

static void write_at(uint32_t moment, uint8_t pin, uint8_t level)
{
    while (time_until(moment) > 0)
        continue;
    digitalWrite(pin, level);
}

void soft_pwm(uint8_t pin, uint32_t period_us, float duty, uint32_t duration_ms)
{
    static uint32_t last_period_us;
    if (period_us == 0)
        return;
    const float share = duty < 0 ? 0 : duty > 1 ? 1 : duty;
    const uint32_t t1 = (uint32_t)(share * (float)period_us + 0.5F);
    uint32_t periods = (uint32_t)(1000.0F * (float)duration_ms / (float)period_us + 0.5F);
    pinMode(pin, OUTPUT);

    const int32_t wait = time_until(next_start);
    if (last_period_us == 0 || wait < -(int32_t)period_us || wait > (int32_t)last_period_us)
        next_start = micros(); /* there is no beat to keep */
    last_period_us = period_us;
    do {
        write_at(next_start, pin, t1 > 0 ? HIGH : LOW);
        if (t1 < period_us)
            write_at(next_start + t1, pin, LOW);
        next_start += period_us;
    } while (periods-- > 1);
}
