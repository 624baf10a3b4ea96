/* Text in the window: SDL_ttf renders it, from system fonts, and it is kept for the next frame. */
#pragma once

#include "draw/canvas.h"

typedef struct Typesetter Typesetter;

/* Returns NULL on failure. */
Typesetter *typesetter_open(Error *error);
void typesetter_close(Typesetter *typesetter);

Lettering typesetter_lettering(Typesetter *typesetter);
