/* Everything that is open in the window: a row of documents, with the scope on one of them, and the
 * deck that is being put together. It is a plain state with no SDL. */
#pragma once

#include "app/load_task.h"
#include "platform/system.h"
#include "scope/scope.h"

/* What waits for the user to say that unsaved changes may be lost. */
typedef enum { HELD_NOTHING, HELD_LOAD, HELD_STEP, HELD_QUIT } Held;

/* Each is the present document's scenario at some time, without its view. */
typedef struct {
    cJSON *saved, *latest; /* NULL if it has no scenario */
    cJSON *undo, *redo;    /* lists, with the nearest first */
    uint64_t changes;      /* the scope's count, as of `latest` */
} History;

typedef struct {
    Documents documents;
    size_t current;
    Scope scope;
    History history;

    Theme themes[2];
    size_t theme;
    Size size; /* of the canvas */
    bool full_screen, blank, sound, quit;
    Error alert;     /* empty if there is none */
    uint64_t opened; /* counts the documents that have come on the screen, edits aside */

    Held held;
    size_t held_index; /* for HELD_STEP */

    LoadTask load; /* the last, which keeps its lists of channels and sheets */
    Task *task;    /* NULL unless that is under way */
    _Atomic bool closing;
    ARRAY(LoadOrder) orders; /* that are waiting */
    double watch_left;       /* seconds until the files are next checked for changes */
    uint64_t last_stamp;

    cJSON *deck;     /* a list of slides, each an object with "scenario", "text" or "picture" */
    char *deck_path; /* that its files are named from */
    cJSON *removed_slides; /* which can be put back */
    bool deck_is_unsaved;
    cJSON *shown_deck; /* those slides as they were when they were last opened */
} Workspace;

/* Takes over the documents, of which there is one at least. It stays where it is made. */
void workspace_open(Workspace *workspace, Documents *documents, size_t first);
void workspace_close(Workspace *workspace);

static inline Document *workspace_document(const Workspace *workspace)
{
    return workspace->documents.items[workspace->current];
}

static inline bool workspace_is_loading(const Workspace *workspace)
{
    return workspace->task || workspace->orders.count > 0;
}

/* Takes in what has been loaded, begins on what has been ordered, and watches the files. */
void workspace_keep_loading(Workspace *workspace, double seconds);

/* Lets `seconds` of real time pass. The scene is valid until the workspace next changes. */
Scene *workspace_tick(Workspace *workspace, double seconds);

/* These four are held if they would lose changes. A failure to load shows later, as the alert. */
void workspace_step(Workspace *workspace, int steps); /* no further than the first or the last */
void workspace_quit(Workspace *workspace);
void workspace_drop(Workspace *workspace, const char *path);
void workspace_order(Workspace *workspace, LoadOrder order); /* takes it over */

/* Lets what is held go on, or gives it up. */
void workspace_answer(Workspace *workspace, bool goes_on);

/* Whether what is held would lose the deck's changes, as opposed to the scenario's. */
bool workspace_would_lose_deck(const Workspace *workspace);

/* A new copy of the scenario as it now is, with its view; NULL if there is none. */
cJSON *workspace_scenario(const Workspace *workspace);

/* Takes over a scenario, to be shown in place of the present one. */
void workspace_edit(Workspace *workspace, cJSON *scenario);

/* Makes whatever has been changed since the last call one step to undo. */
void workspace_note_changes(Workspace *workspace);
void workspace_undo(Workspace *workspace, bool redoes);
void workspace_mark_saved(Workspace *workspace);

/* Whether there is sound to be played now. */
bool workspace_is_sounding(const Workspace *workspace);
