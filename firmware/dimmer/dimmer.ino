// A dimmer. A potentiometer on A0 sets the duty, and a button from pin 2 to ground switches it off
// and on.

const uint8_t PIN = 9;
const uint8_t BUTTON = 2;

bool is_on = true;
bool was_pressed = false;

void setup()
{
    pinMode(BUTTON, INPUT_PULLUP);
}

void loop()
{
    const bool is_pressed = digitalRead(BUTTON) == LOW;
    if (is_pressed && !was_pressed)
        is_on = !is_on;
    was_pressed = is_pressed;
    analogWrite(PIN, is_on ? analogRead(A0) / 4 : 0);
    delay(10); // longer than the button bounces
}
