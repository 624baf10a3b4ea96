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

typedef struct Faces Faces;

/* Returns NULL if the system has none. */
Faces *faces_open(Error *error);
void faces_close(Faces *faces);

/* The best face for the first character of `text`, which is cut back to the characters that share
 * it. The face lasts until faces_close. */
const Face *faces_choose(const Faces *faces, bool bold, Slice *text);
