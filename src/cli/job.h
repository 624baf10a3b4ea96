/* What the commands that load scenarios and decks have in common. */
#pragma once

#include "app/document.h"
#include "cli/command.h"

/* As load_scenario, with a warning if the options for reading a trace have none to read. */
Scenario *job_load_scenario(const Job *job, LoadedFile *loaded);

/* As documents_make, and writes any exports. Fails if an option does not suit the file. */
bool job_make_documents(const Job *job, LoadedFile *loaded, Documents *documents);

/* Takes over the documents, and returns when the window is closed. Fails if it cannot open. */
bool job_show_window(const Job *job, Documents *documents);
