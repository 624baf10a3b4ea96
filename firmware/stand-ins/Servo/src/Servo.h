/* Stands in for the Arduino IDE's Servo library. Timer1 sends each servo its pulse in turn, every
 * 20 ms. */
#pragma once

#include <stdint.h>

#define MIN_PULSE_WIDTH 544 /* microseconds */
#define MAX_PULSE_WIDTH 2400
#define DEFAULT_PULSE_WIDTH 1500
#define REFRESH_INTERVAL 20000
#define MAX_SERVOS 12
#define INVALID_SERVO 255

class Servo
{
  public:
    Servo();
    uint8_t attach(int pin, int shortest = MIN_PULSE_WIDTH, int longest = MAX_PULSE_WIDTH);
    void detach();
    bool attached();

    /* Degrees; or microseconds, from MIN_PULSE_WIDTH up. */
    void write(int value);
    void writeMicroseconds(int width);
    int read();
    int readMicroseconds();

  private:
    uint8_t index;
    int least, most;
};
