/* The model's messages name options of the command line. The window has none. */
#pragma once

#include "base/error.h"

/* The message without its advice on options, and with a pointer to the control that does the same.
 * `is_at_hand` leaves out the way to that. A file is called by its name alone. */
Error wording_for_window(const char *message, bool is_at_hand);
