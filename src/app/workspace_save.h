/* Keeping what is in the window. Each function says that it has saved, or sets the alert. */
#pragma once

#include "app/workspace.h"

typedef enum { SAVE_SCENARIO, SAVE_PICTURE, SAVE_DECK } SaveKind;

/* A new string: a name that is free in the working folder, such as "shark-fin-1.png". */
char *workspace_free_name(const Workspace *workspace, SaveKind kind);

/* A picture's ending says its format. No file that is open is written over, but for the scenario's
 * or the deck's own. */
bool workspace_save(Workspace *workspace, SaveKind kind, const char *path);
