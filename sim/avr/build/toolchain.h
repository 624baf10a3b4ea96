/* Running the build tools: arduino-cli or arduino-builder for a sketch, and avr-gcc for plain C. */
#pragma once

#include "base/progress.h"

enum { FIRMWARE_FILE_LIMIT = 16 << 20 }; /* bytes, of a source or of what it is compiled to */

/* What the sketch's copy is called, and its folder in the workspace. */
#define BUILD_NAME "sharkfin_sketch"

typedef struct {
    const char *path; /* the user's own file */
    const char *workspace;
    const Progress *progress;
    bool is_plain; /* it has its own main, and is built without the Arduino core */
    Names sources; /* the copies that are then to be compiled */
} Build;

/* Gives a new block with the ELF file. */
bool toolchain_compile(const Build *build, char **elf, size_t *length, Error *error);

/* Turns what the tools printed into one error, in terms of the user's own files. */
void toolchain_explain(const Build *build, const char *log, Error *error);
