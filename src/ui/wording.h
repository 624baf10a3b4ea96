/* The model's messages name options of the command line. The window has none. */
#pragma once

#include "base/error.h"

/* The message without its advice on options, and with a pointer to the control that does the same.
 */
Error wording_for_window(const char *message);
