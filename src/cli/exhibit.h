/* From files to exhibits: a scenario, a capture, a comparison, or each slide of a deck. */
#pragma once

#include "cli/case.h"
#include "cli/files.h"
#include "scope/show.h"

/* Takes over the file. Every slide of a deck is checked, and its sketch built. Call exhibits_free
 * whatever the outcome. */
bool exhibits_make(const Job *job, LoadedFile *file, Exhibits *exhibits);

/* Takes over the case, which is decided. */
Exhibits exhibits_of_case(const Job *job, Case *lab);

/* Loads again, or opens a dropped file, for the window. */
bool exhibits_run_errand(Errand *errand);

/* What it can be written as; NULL for a slide or a comparison. */
const Offer *exhibit_offer(const Exhibit *exhibit);

const char *exhibit_title(const Exhibit *exhibit);
