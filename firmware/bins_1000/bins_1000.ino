// Lab 1.3: 1000 bins of 10 µs make a period of 10 ms, and steps of 5 mV.
// The level climbs one bin every two seconds, from the middle.

const uint8_t PIN = 13;
const unsigned BINS = 1000;
const unsigned BIN_US = 10;

void setup()
{
    pinMode(PIN, OUTPUT);
}

void loop()
{
    for (unsigned level = 500; level < 504; level++) {
        for (int period = 0; period < 200; period++) {
            digitalWrite(PIN, HIGH);
            delayMicroseconds(level * BIN_US);
            digitalWrite(PIN, LOW);
            delayMicroseconds((BINS - level) * BIN_US);
        }
    }
}
