/* Each period of the carrier adds a step to a phase, whose top byte picks the next duty. */
#include <Arduino.h>
#include <util/atomic.h>

#include "sharkfin_pwm.h"

enum { CARRIER_CYCLES = 512, TABLE_SIZE = 256 };

#define CARRIER_HZ ((float)F_CPU / CARRIER_CYCLES)
#define WHOLE_TURN 4294967296.0F

static int8_t sines[TABLE_SIZE];
static volatile uint32_t step;

ISR(TIMER1_OVF_vect)
{
    static uint32_t phase;
    phase += step;
    /* The pulse lasts one cycle more than the register says. */
    OCR1A = (uint16_t)(CARRIER_CYCLES / 2 - 1 + 2 * sines[phase >> 24]);
}

void pwm_sine_begin(void)
{
    for (int i = 0; i < TABLE_SIZE; i++)
        sines[i] = (int8_t)lround(115 * sin(i * (TWO_PI / TABLE_SIZE)));
    pinMode(9, OUTPUT);
    TCCR1A = _BV(COM1A1) | _BV(WGM11); /* mode 14: fast PWM, up to ICR1 */
    TCCR1B = _BV(WGM13) | _BV(WGM12);
    ICR1 = CARRIER_CYCLES - 1;
    OCR1A = CARRIER_CYCLES / 2 - 1;
    TCNT1 = 0;
    TIMSK1 = _BV(TOIE1);
    TCCR1B |= _BV(CS10);
}

void pwm_sine(float hertz)
{
    const uint32_t wanted =
        hertz > 0 && hertz < CARRIER_HZ / 2 ? (uint32_t)(hertz / CARRIER_HZ * WHOLE_TURN) : 0;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        step = wanted;
    }
}
