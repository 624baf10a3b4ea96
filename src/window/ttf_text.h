/* Text in the window: SDL_ttf renders it, from system fonts, and it is kept for the next frame. */
#pragma once

#include "draw/canvas.h"

typedef struct TtfText TtfText;

/* Returns NULL on failure. */
TtfText *ttf_text_open(Error *error);
void ttf_text_close(TtfText *ttf_text);

TextRenderer ttf_text_renderer(TtfText *ttf_text);
