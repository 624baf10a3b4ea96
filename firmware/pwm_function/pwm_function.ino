// Lab 1.4: PWM as a function of period, duty and duration. The library has its source.
#include <sharkfin_pwm.h>

const uint8_t PIN = 13;
const uint32_t PERIOD_US = 5000;

void setup()
{
}

void loop()
{
    soft_pwm(PIN, PERIOD_US, 0.1, 100);
    soft_pwm(PIN, PERIOD_US, 0.5, 100);
    soft_pwm(PIN, PERIOD_US, 0.9, 100);
}
