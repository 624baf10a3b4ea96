/* PWM for the labs, on an Arduino Uno. */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes the pin an output and pulses it: high for the share `duty`, from 0 to 1, of each period,
 * for as many whole periods as come nearest to the duration, and one at least.
 *
 * Edges are timed by micros(), so each is good to about 10 µs and errors do not add up. It returns
 * as the last pulse ends, and a call that follows at once keeps the beat; but the call itself takes
 * some 90 µs, so the pin is low for that long at least, unless the duty was 1. */
void soft_pwm(uint8_t pin, uint32_t period_us, float duty, uint32_t duration_ms);

/* Starts PWM at 31.25 kHz on pin 9, whose duty can follow a sine. It takes over Timer1. */
void pwm_sine_begin(void);

/* Sets the sine's frequency, with no jump in its phase; 0 is a rest. It plays in the background. */
void pwm_sine(float hertz);

#ifdef __cplusplus
}
#endif
