#include "app/workspace.h"

#include "scope/scope.h"

/* Seconds between checks of the files. A change shows within two of these. */
#define WATCH_TIME 0.2

static void open_scope(Workspace *workspace, size_t index)
{
    workspace->current = index;
    workspace->scope = document_open_scope(workspace_document(workspace), true);
    workspace->drag.kind = DRAG_NONE;
    workspace->alert.message[0] = '\0';
    workspace->typing = false;
}

void workspace_open(Workspace *workspace, Documents *documents, size_t first)
{
    *workspace = (Workspace){.documents = *documents, .size = SIZE_USUAL};
    *documents = (Documents){0};
    open_scope(workspace, first);
}

static void end_load(Workspace *workspace)
{
    system_finish_task(workspace->task);
    workspace->task = NULL;
    free(workspace->load.dropped);
    workspace->load.dropped = NULL;
}

void workspace_close(Workspace *workspace)
{
    workspace->closing = true;
    if (workspace->task)
        end_load(workspace);
    scope_close(&workspace->scope);
    documents_free(&workspace->load.loaded);
    documents_free(&workspace->documents);
    names_free(&workspace->dropped);
}

void workspace_step(Workspace *workspace, int steps)
{
    const size_t index = (size_t)clamp((double)workspace->current + steps, 0,
                                       (double)workspace->documents.count - 1);
    if (index == workspace->current)
        return;
    scope_close(&workspace->scope);
    open_scope(workspace, index);
}

void workspace_drop(Workspace *workspace, const char *path)
{
    names_add(&workspace->dropped, text_copy(path));
}

static bool is_still_open(void *context, UNUSED const char *activity, UNUSED double done)
{
    return !((Workspace *)context)->closing;
}

static void begin_load(Workspace *workspace, char *dropped)
{
    workspace->load =
        (LoadTask){workspace_document(workspace), .progress = {is_still_open, workspace}};
    workspace->load.dropped = dropped;
    workspace->task = system_start_task(load_task_run, &workspace->load);
}

/* A dropped file goes after the document that it was dropped on, so that there is a way back. */
static void take_loaded(Workspace *workspace, bool was_dropped)
{
    LoadTask *load = &workspace->load;
    const uint64_t stamp = load->current->stamp;
    Documents all = {0};
    size_t shown = workspace->current;

    scope_close(&workspace->scope);
    for (size_t i = 0; i < workspace->documents.count; i++) {
        Document *old = workspace->documents.items[i];
        const bool is_current = old == load->current;
        if (load->replaces_all || (is_current && !was_dropped))
            document_free(old);
        else
            documents_add(&all, old);
        if (is_current && was_dropped)
            shown = all.count;
        for (size_t k = 0; is_current && k < load->loaded.count; k++)
            documents_add(&all, load->loaded.items[k]);
    }
    free(workspace->documents.items);
    free(load->loaded.items);
    load->loaded = (Documents){0};
    workspace->documents = all;
    if (!all.items)
        memory_exhausted();

    open_scope(workspace, fewer(shown, all.count - 1));
    Document *document = workspace_document(workspace);
    if (!was_dropped) /* so that an edit made during the loading is not missed */
        document->stamp = stamp;
    scope_notify(&workspace->scope, label_format(was_dropped ? "opened" : "reloaded"));
    if (document->warnings.count > 0)
        error_set(&workspace->alert, "%s", document->warnings.items[0]);
}

/* An editor may take a moment to write a file, so it is loaded only when two checks agree. */
static void watch_files(Workspace *workspace, double seconds)
{
    Document *document = workspace_document(workspace);
    if ((workspace->watch_left -= seconds) > 0)
        return;
    const uint64_t stamp = document_stamp(document);
    if (stamp != document->stamp && stamp == workspace->last_stamp) {
        document->stamp = stamp; /* a broken edit is tried only once */
        begin_load(workspace, NULL);
    }
    workspace->last_stamp = stamp;
    workspace->watch_left = WATCH_TIME;
}

static void keep_loading(Workspace *workspace, double seconds)
{
    Names *dropped = &workspace->dropped;
    if (workspace->task && system_task_is_done(workspace->task)) {
        const bool was_dropped = workspace->load.dropped;
        end_load(workspace);
        if (workspace->load.done)
            take_loaded(workspace, was_dropped);
        else
            workspace->alert = workspace->load.error;
        documents_free(&workspace->load.loaded);
    } else if (!workspace->task && dropped->count > 0) {
        begin_load(workspace, dropped->items[0]);
        memmove(dropped->items, dropped->items + 1, --dropped->count * sizeof(char *));
    } else if (!workspace->task) {
        watch_files(workspace, seconds);
    }
}

bool workspace_is_sounding(const Workspace *workspace)
{
    const View *view = workspace->scope.view;
    return workspace->sound && !workspace->blank && workspace->scope.running &&
           view->kind->listen && view->settings.speed == 1;
}

Scene *workspace_tick(Workspace *workspace, double seconds)
{
    Scene *scene = &workspace->scope.scene;
    keep_loading(workspace, seconds);
    scope_tick(&workspace->scope, workspace->blank ? 0 : seconds, workspace->size.width,
               workspace->size.height);

    if (workspace->task)
        scene->status = label_format("loading");
    else if (workspace_is_sounding(workspace) && workspace->scope.notice_left <= 0)
        scene->status = label_format("%s \u266a", scene->status.text);
    if (workspace->documents.count > 1)
        scene->counter =
            label_format("%zu / %zu", workspace->current + 1, workspace->documents.count);
    scene->alert = workspace->alert.message[0] ? workspace->alert.message : NULL;
    scene->blank = workspace->blank;
    return scene;
}
