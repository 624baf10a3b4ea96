/* Copies what belongs to a program into the workspace. So the tools see only names of our own, and
 * text in UTF-8. */
#pragma once

#include "avr/build/toolchain.h"
#include "base/text.h"

#define PLATFORMIO_FILE "platformio.ini"

typedef struct {
    bool reads_serial; /* going by its text */
    Label stray_tab;   /* the name of a file that was left out, and may have been meant */
} Staged;

bool staging_is_source(const char *name);

/* `text` is what build->path holds. `has_own_folder` says that all of its folder is part of it.
 * Sets the build's `is_plain` and `sources`. */
bool staging_copy(Build *build, Slice text, bool has_own_folder, Staged *staged, Error *error);
