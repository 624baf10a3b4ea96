// Lab 1.1: PWM by hand. A period is 32 bins of 20 µs, and the pin drops at one of them.
// On paper that is 100 µs high and 540 µs low, for a mean of 5/32 of 5 V.

const uint8_t PIN = 13;
const uint8_t BINS = 32;
const uint8_t LEVEL = 5;
const unsigned BIN_US = 20;

void setup()
{
    pinMode(PIN, OUTPUT);
}

void loop()
{
    digitalWrite(PIN, HIGH);
    for (uint8_t bin = 0; bin < BINS; bin++) {
        if (bin == LEVEL)
            digitalWrite(PIN, LOW);
        delayMicroseconds(BIN_US);
    }
}
