/* Putting exhibits in the window, or on pages, as the options ask. */
#pragma once

#include "cli/command.h"
#include "scope/show.h"

/* Takes them over, and returns when the window is closed. */
bool present(const Job *job, Exhibits *exhibits);

/* Writes the files that -o names, with a page for each slide. */
bool present_on_pages(const Job *job, const Exhibits *slides);
