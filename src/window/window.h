/* The scope in an SDL window. */
#pragma once

#include "draw/figure.h"
#include "scope/scope.h"

/* Returns when the user closes the window, or `progress` says to stop. A size of zero is chosen to
 * suit the screen. */
bool window_run(Scope *scope, const Theme *theme, Size size, const Progress *progress,
                Error *error);
