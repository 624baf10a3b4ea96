/* Finds the pin that a sketch drives with PWM, and explains why a pin does not move. */
#pragma once

#include "avr/firmware.h"
#include "base/progress.h"

/* Runs until the pin has shown its timing, or until `limit` seconds. With no pin set, runs until
 * some pin has. */
bool pin_detect_run(Firmware *firmware, double limit, const Progress *progress, Error *error);

/* After such a run, sets the pin to the one that moved. */
bool pin_detect_choose(Firmware *firmware, Error *error);

/* Of a pin that has hardly moved, or has been left floating. */
void pin_detect_warn(const Firmware *firmware, Warnings *warnings);
