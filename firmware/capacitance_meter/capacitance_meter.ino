// A capacitance meter. Pin 13 charges the capacitor through 10 kΩ, and A0 times it to 63.2 % of the
// supply, which takes RC. Pin 11 then empties it through 220 Ω, and floats for the rest of the
// time.

const uint8_t CHARGE = 13;
const uint8_t DISCHARGE = 11;
const float OHMS = 10000;
const int ONE_TAU = 647; // 1024 (1 - 1/e)

void setup()
{
    Serial.begin(9600);
    pinMode(CHARGE, OUTPUT);
}

void loop()
{
    digitalWrite(CHARGE, HIGH);
    const unsigned long start = micros();
    while (analogRead(A0) < ONE_TAU)
        continue;
    Serial.print((float)(micros() - start) / OHMS);
    Serial.println(" uF");

    digitalWrite(CHARGE, LOW);
    pinMode(DISCHARGE, OUTPUT);
    while (analogRead(A0) > 0)
        continue;
    pinMode(DISCHARGE, INPUT);
    delay(50);
}
