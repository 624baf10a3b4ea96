/* Everything that is open in the window: a row of documents, with the scope on one of them. It is
 * a plain state with no SDL. Events change it, and it makes a scene. */
#pragma once

#include "app/document.h"
#include "platform/system.h"
#include "scope/controls/drag.h"

typedef struct {
    Documents documents;
    size_t current;
    Scope scope;
    Theme themes[2];
    size_t theme;
    Size size; /* of the canvas */

    bool full_screen, blank, help, sound, quit;
    bool typing;
    Label typed;
    Drag drag;
    Error alert; /* empty if there is none */

    LoadTask load;
    Task *task; /* NULL unless `load` is under way */
    _Atomic bool closing;
    Names dropped;     /* files that are waiting to be loaded */
    double watch_left; /* seconds until the files are next checked for changes */
    uint64_t last_stamp;
} Workspace;

/* Takes over the documents, of which there is one at least. It stays where it is made. */
void workspace_open(Workspace *workspace, Documents *documents, size_t first);
void workspace_close(Workspace *workspace);

static inline Document *workspace_document(const Workspace *workspace)
{
    return workspace->documents.items[workspace->current];
}

/* Lets `seconds` of real time pass. The scene is valid until the workspace next changes. */
Scene *workspace_tick(Workspace *workspace, double seconds);

/* Goes to another document, but no further than the first or the last. */
void workspace_step(Workspace *workspace, int steps);

/* Queues a file to be opened. A failure shows later, as the alert. */
void workspace_drop(Workspace *workspace, const char *path);

/* Each writes a file of a new name in the working folder, and says so or sets the alert. */
void workspace_save_picture(Workspace *workspace);
void workspace_save_scenario(Workspace *workspace);

/* Whether there is sound to be played now. */
bool workspace_is_sounding(const Workspace *workspace);
