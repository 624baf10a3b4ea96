// Lab 1.6: a sawtooth of 2 s, as 250 steps of 20 mV. Each is four periods of 2 ms.
#include <sharkfin_pwm.h>

const uint8_t PIN = 13;
const int STEPS = 250;

void setup()
{
}

void loop()
{
    for (int step = 0; step < STEPS; step++)
        soft_pwm(PIN, 2000, ((float)step + 0.5F) / STEPS, 8);
}
