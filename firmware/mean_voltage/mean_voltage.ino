// Lab 2.1: a mean of 3.27 ± 0.01 V.
// micros() counts in steps of 4 µs, so a period of 4 ms has 1000 bins, of 5 mV each.
#include <sharkfin_pwm.h>

const uint8_t PIN = 13;
const float SUPPLY = 5.0; // measure your board's: USB is often some per cent off
const float WANTED = 3.27;

void setup()
{
}

void loop()
{
    soft_pwm(PIN, 4000, WANTED / SUPPLY, 1000);
}
