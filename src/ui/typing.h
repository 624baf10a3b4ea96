/* Editing the text of a field. */
#pragma once

#include "ui/state.h"

/* With the caret at the end of `text`, which is all selected unless this is the prompt. */
void typing_begin(Typing *typing, Control control, const char *text, bool is_prompt);

/* At the caret, or in place of the selection. Text that would not fit is left out. */
void typing_insert(Typing *typing, const char *text);

/* Moves the caret, selects or erases. Returns false for a key that does none of those. */
bool typing_edit(Typing *typing, uint32_t key);

/* Gives the widget the part of the text that is about the caret. */
void typing_show(const Typing *typing, Widget *widget);
