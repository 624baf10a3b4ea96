// Lab 2.8: the note A4 on pin 9, as PWM whose duty follows a sine.
#include <sharkfin_pwm.h>

void setup()
{
    pwm_sine_begin();
    pwm_sine(440);
}

void loop()
{
}
