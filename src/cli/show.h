/* Putting a scope in a window, as the options ask. */
#pragma once

#include "cli/command.h"
#include "scope/scope.h"

/* Returns when the window is closed, and closes the scope. */
bool show_scope(const Job *job, Scope scope);
