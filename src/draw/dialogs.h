/* What is laid over the scope for a while. */
#pragma once

#include "draw/layout.h"

/* The list of keys, on the whole canvas. */
void dialogs_draw_help(const Canvas *canvas, const Layout *layout, const Scene *scene);

/* A message, across the top of the screen. */
void dialogs_draw_alert(const Canvas *canvas, const Layout *layout, const char *text);
