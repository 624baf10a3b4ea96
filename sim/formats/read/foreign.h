/* Files that people bring, but that hold no samples which can be read. */
#pragma once

#include "platform/input.h"

/* If the file is one of those, says what it is and what to export instead, and returns true. */
bool foreign_explain(const Input *input, Error *error);

/* For a ZIP archive that is no sigrok session, going by the names at its start. */
void foreign_explain_archive(Slice head, Error *error);
