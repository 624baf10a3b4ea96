// Sets the duty from the serial monitor. Send a number from 0 to 255, and a newline.

const uint8_t PIN = 9;

void setup()
{
    Serial.begin(9600);
    Serial.println("Send 0 to 255");
    analogWrite(PIN, 64);
}

void loop()
{
    if (!Serial.available())
        return;
    if (!isDigit(Serial.peek())) {
        Serial.read();
        return;
    }
    const long wanted = Serial.parseInt();
    const int level = wanted < 255 ? (int)wanted : 255;
    analogWrite(PIN, level);
    Serial.print("level ");
    Serial.println(level);
}
