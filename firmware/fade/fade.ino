// analogWrite leaves the pulses to a timer. On pin 9 they come at 490 Hz, in 255 steps.

const uint8_t PIN = 9;

void setup()
{
    pinMode(PIN, OUTPUT);
}

void loop()
{
    for (int step = -255; step < 255; step++) {
        analogWrite(PIN, 255 - abs(step));
        delay(4);
    }
}
