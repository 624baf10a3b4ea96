/* What lies over the screen to tell of a fault. */
#pragma once

#include "draw/layout.h"

void dialogs_draw_alert(const Canvas *canvas, const Layout *layout, const char *text);
