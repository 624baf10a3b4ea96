/* The deck that is being put together in the window. */
#pragma once

#include "app/workspace.h"

/* Takes up the deck in that file; or with NULL, an empty one. */
void draft_deck_read(Workspace *workspace, const char *path);

/* Takes over the slide. These two set the alert if the deck is full. */
bool draft_deck_add(Workspace *workspace, cJSON *slide);
bool draft_deck_add_screen(Workspace *workspace);

/* With no text, the key is removed. */
void draft_deck_set(Workspace *workspace, int slide, const char *key, const char *text);
void draft_deck_move(Workspace *workspace, int from, int to);
void draft_deck_remove(Workspace *workspace, int slide);
/* Adds the slide that was removed last, at the end. */
void draft_deck_put_back(Workspace *workspace);

/* Its own, or else that of its scenario, or the name of its file. */
const char *draft_deck_title(const cJSON *slide);

/* Opens it in place of all that is open. */
void draft_deck_present(Workspace *workspace);
