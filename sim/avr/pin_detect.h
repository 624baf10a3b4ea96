/* Finds the pin that a sketch drives with PWM, and explains why a pin does not move. */
#pragma once

#include "avr/firmware.h"
#include "base/progress.h"

/* Runs firmware that has just been restarted until its pin has shown its timing, or until `limit`
 * seconds.
 *
 * With no pin set, the one that is most like PWM is taken. If there is none, or several, that is an
 * error, unless `must_choose`. */
bool pin_detect(Firmware *firmware, double limit, bool must_choose, const Progress *progress,
                Error *error);

/* Of a pin that has hardly moved, and of inputs that are read but not wired. */
void pin_detect_warn(const Firmware *firmware, Warnings *warnings);

/* Whether the sketch seems to take text from the serial port. */
bool pin_detect_reads_serial(const Firmware *firmware);
