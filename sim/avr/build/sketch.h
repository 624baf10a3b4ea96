/* Compiling for the Uno: a sketch with the real core, as the IDE does; C with its own main; or a
 * PlatformIO project, by its platformio.ini. */
#pragma once

#include "base/progress.h"
#include "base/text.h"

/* A new string: the sketch that a folder is named after, or its platformio.ini; or NULL if it holds
 * none. */
char *sketch_in_folder(const char *folder);

/* It changes when any source that might be part of the sketch does. */
uint64_t sketch_stamp(const char *path);

/* `text` is what the file at `path` holds. Gives a new block with the ELF file, and whether
 * the source seems to read from Serial. A compiler's error
 * names the user's own file and line. */
bool sketch_build(const char *path, Slice text, const Progress *progress, char **elf,
                  size_t *length, bool *reads_serial, Error *error);
