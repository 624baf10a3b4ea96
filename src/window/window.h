/* A workspace in an SDL window. This is a module, which the program loads only when it is wanted.
 */
#pragma once

#include "app/workspace.h"

typedef struct {
    Size size; /* zero to suit the screen */
    int display;
} WindowPlacement;

typedef struct {
    /* Returns when the user closes the window, or `progress` says to stop. */
    bool (*run)(Workspace *workspace, WindowPlacement placement, const Progress *progress,
                Error *error);
} WindowModule;

extern const WindowModule window_module;
