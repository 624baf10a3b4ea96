/* The system's typefaces: DejaVu Sans, and after it whichever have the characters that it lacks. */
#pragma once

#include "base/error.h"
#include "base/text.h"

typedef struct {
    const char *family;
    bool bold;
    const char *path;
    int index; /* within that file */
} Face;

typedef struct Fonts Fonts;

/* Returns NULL if the system has none. */
Fonts *fonts_open(Error *error);
void fonts_close(Fonts *fonts);

/* The best face for the first character of `text`, which is cut back to the characters that share
 * it. The face lasts until fonts_close. */
const Face *fonts_choose(const Fonts *fonts, bool bold, Slice *text);
