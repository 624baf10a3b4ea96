/* Choosing a channel of a capture. */
#pragma once

#include "formats/capture.h"

/* By exact name; else by name without case, unit or leading scopes; else by position, from 1. */
bool capture_pick(const Capture *capture, const char *wanted, const Channel **channel,
                  Error *error);

/* The one digital signal that changes, or else the one analog signal that has two levels. With none
 * or several the error lists what there is. */
bool capture_pick_changing(const Capture *capture, const Channel **channel, Error *error);
