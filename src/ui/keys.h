/* The keyboard. A key goes to the field that is being typed in, or moves the focus, or is a
 * command. */
#pragma once

#include "ui/commands.h"

void keys_press(Ui *ui, uint32_t key);

/* For the repeats of a key that is held down, which go on turning a knob but flip no switch. */
void keys_hold(Ui *ui, uint32_t key);

/* While a field is being typed in, text goes here and not to keys_press. */
void keys_type(Ui *ui, const char *text);
