// Lab 2.9: Happy Birthday on pin 9. Drive the speaker through a filter and an amplifier.
#include <sharkfin_pwm.h>

const unsigned long QUAVER_MS = 250;
const unsigned long GAP_MS = 30; // so that a repeated note is heard twice

// Semitones above A4, whose own name Arduino has given to a pin.
enum Pitch : int8_t { G4 = -2, A_4 = 0, B4 = 2, C5 = 3, D5 = 5, E5 = 7, F5 = 8, G5 = 10 };

struct Note {
    Pitch pitch;
    uint8_t quavers;
};

// clang-format off
const Note TUNE[] = {
    {G4, 1}, {G4, 1}, {A_4, 2}, {G4, 2}, {C5, 2}, {B4, 4},
    {G4, 1}, {G4, 1}, {A_4, 2}, {G4, 2}, {D5, 2}, {C5, 4},
    {G4, 1}, {G4, 1}, {G5, 2}, {E5, 2}, {C5, 2}, {B4, 2}, {A_4, 2},
    {F5, 1}, {F5, 1}, {E5, 2}, {C5, 2}, {D5, 2}, {C5, 4},
};
// clang-format on

void setup()
{
    pwm_sine_begin();
}

void loop()
{
    for (const Note &note : TUNE) {
        pwm_sine((float)(440 * pow(2, note.pitch / 12.0)));
        delay(note.quavers * QUAVER_MS - GAP_MS);
        pwm_sine(0);
        delay(GAP_MS);
    }
    delay(4 * QUAVER_MS);
}
