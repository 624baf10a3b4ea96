// Lab 2.2: 1.22 V for 100 ms, then 3.77 V for 200 ms, each to ± 0.01 V.
// A filter that is quick enough for that leaves too much ripple unless the PWM is fast, so Timer1
// makes it: 1000 bins of one cycle each, at 16 kHz.

const uint8_t PIN = 9;
const unsigned BINS = 1000;
const float SUPPLY = 5.0;

unsigned long due_us = 0;

void hold(float volts, unsigned long milliseconds)
{
    OCR1A = (unsigned)lroundf(volts / SUPPLY * BINS) - 1; // the pulse lasts one bin more than this
    due_us += 1000 * milliseconds;
    while ((long)(due_us - micros()) > 0)
        continue;
}

void setup()
{
    pinMode(PIN, OUTPUT);
    TCCR1A = _BV(COM1A1) | _BV(WGM11); // mode 14: fast PWM, up to ICR1
    TCCR1B = _BV(WGM13) | _BV(WGM12);
    ICR1 = BINS - 1;
    TCNT1 = 0;
    TCCR1B |= _BV(CS10);
}

void loop()
{
    hold(1.22, 100);
    hold(3.77, 200);
}
