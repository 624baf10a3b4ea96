// A closed loop. A0 reads the capacitor and A1 the voltage that is wanted, from a potentiometer.
// The duty creeps up or down until they agree, whatever load is on the output.

const uint8_t PIN = 9;
const float GAIN = 0.01; // steps of duty for each count of error, every millisecond

float level = 0;
unsigned long rounds = 0;

void setup()
{
    Serial.begin(115200);
    TCCR1B = _BV(CS10); // 31 kHz, so that ripple does not upset the reading
}

void loop()
{
    const int wanted = analogRead(A1);
    const int measured = analogRead(A0);
    level = constrain(level + GAIN * (float)(wanted - measured), 0, 255);
    analogWrite(PIN, (int)lroundf(level));

    if (rounds++ % 100 == 0) {
        Serial.print("out ");
        Serial.print(measured * 5.0 / 1024);
        Serial.print(" V, duty ");
        Serial.print(100 * level / 255, 1);
        Serial.println(" %");
    }
    while ((long)(1000 * rounds - micros()) > 0)
        continue;
}
