#include "Servo.h"

#include <Arduino.h>
#include <util/atomic.h>

enum { COUNTS_A_MICROSECOND = 2, HALF_TURN = 180, SHORTEST_PAUSE = 100 };

static volatile struct {
    bool is_attached;
    uint8_t pin;
    uint16_t counts;
} servos[MAX_SERVOS];

static uint8_t servo_count;

/* Ends one pulse and begins the next. After the last comes the pause. */
ISR(TIMER1_COMPA_vect)
{
    static uint8_t next;
    static uint16_t frame;
    if (next > 0 && servos[next - 1].is_attached)
        digitalWrite(servos[next - 1].pin, LOW);
    uint16_t counts = SHORTEST_PAUSE;
    if (next < servo_count) {
        if (servos[next].is_attached)
            digitalWrite(servos[next].pin, HIGH);
        counts = servos[next++].counts;
        frame += counts;
    } else {
        const uint16_t interval = uint16_t(REFRESH_INTERVAL) * COUNTS_A_MICROSECOND;
        counts = frame < interval - SHORTEST_PAUSE ? interval - frame : counts;
        frame = next = 0;
    }
    OCR1A += counts;
}

Servo::Servo()
    : index(servo_count < MAX_SERVOS ? servo_count++ : INVALID_SERVO), least(MIN_PULSE_WIDTH),
      most(MAX_PULSE_WIDTH)
{
    writeMicroseconds(DEFAULT_PULSE_WIDTH);
}

uint8_t Servo::attach(int pin, int shortest, int longest)
{
    if (index == INVALID_SERVO)
        return index;
    least = shortest;
    most = longest;
    pinMode(uint8_t(pin), OUTPUT);
    servos[index].pin = uint8_t(pin);
    servos[index].is_attached = true;
    if (!(TIMSK1 & _BV(OCIE1A))) {
        TCCR1A = 0;
        TCCR1B = _BV(CS11);
        OCR1A = TCNT1 + SHORTEST_PAUSE;
        TIFR1 = _BV(OCF1A);
        TIMSK1 |= _BV(OCIE1A);
    }
    return index;
}

void Servo::detach()
{
    if (!attached())
        return;
    servos[index].is_attached = false;
    digitalWrite(servos[index].pin, LOW);
}

bool Servo::attached()
{
    return index != INVALID_SERVO && servos[index].is_attached;
}

void Servo::write(int value)
{
    writeMicroseconds(value < MIN_PULSE_WIDTH
                          ? int(map(constrain(value, 0, HALF_TURN), 0, HALF_TURN, least, most))
                          : value);
}

void Servo::writeMicroseconds(int width)
{
    if (index == INVALID_SERVO)
        return;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        servos[index].counts = uint16_t(constrain(width, least, most)) * COUNTS_A_MICROSECOND;
    }
}

int Servo::read()
{
    return int(map(readMicroseconds() + 1, least, most, 0, HALF_TURN));
}

int Servo::readMicroseconds()
{
    return index == INVALID_SERVO ? 0 : int(servos[index].counts / COUNTS_A_MICROSECOND);
}
