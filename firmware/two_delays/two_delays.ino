// Lab 1.2: the same 32 bins, with only two delays a period.
// On paper, level 10 is 200 µs high and 440 µs low.

const uint8_t PIN = 13;
const uint8_t BINS = 32;
const uint8_t LEVEL = 10;
const unsigned BIN_US = 20;

void setup()
{
    pinMode(PIN, OUTPUT);
}

void loop()
{
    digitalWrite(PIN, HIGH);
    delayMicroseconds(LEVEL * BIN_US);
    digitalWrite(PIN, LOW);
    delayMicroseconds((BINS - LEVEL) * BIN_US);
}
