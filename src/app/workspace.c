#include "app/workspace.h"

#include "app/draft_deck.h"
#include "base/path.h"
#include "scenario/deck.h"
#include "scenario/save.h"
#include "scope/scope.h"

/* Seconds between checks of the files. A change shows within two of these. */
#define WATCH_TIME 0.2

enum { UNDO_LIMIT = 100 };

cJSON *workspace_scenario(const Workspace *workspace)
{
    const Document *document = workspace_document(workspace);
    const View *view = workspace->scope.view;
    if (!document->json || !view->kind->record)
        return NULL;
    cJSON *json = cJSON_Duplicate(document->json, true);
    view->kind->record(view, json);
    const ViewSettings settings = scope_settings(&workspace->scope);
    if (view->kind->restart)
        scenario_put_view(json, &settings);
    scenario_put_source_path(json, document->scenario);
    return json;
}

static cJSON *scenario_without_view(const Workspace *workspace)
{
    cJSON *json = workspace_scenario(workspace);
    cJSON_DeleteItemFromObjectCaseSensitive(json, "view");
    return json;
}

static void history_free(History *history)
{
    cJSON_Delete(history->saved);
    cJSON_Delete(history->latest);
    cJSON_Delete(history->undo);
    cJSON_Delete(history->redo);
    *history = (History){0};
}

static void history_push(cJSON **list, cJSON *scenario)
{
    *list = *list ? *list : cJSON_CreateArray();
    cJSON_InsertItemInArray(*list, 0, scenario);
    cJSON_DeleteItemFromArray(*list, UNDO_LIMIT);
}

static void note_scenario(Workspace *workspace)
{
    History *history = &workspace->history;
    cJSON *now = scenario_without_view(workspace);
    if (now && history->latest && !cJSON_Compare(now, history->latest, true)) {
        history_push(&history->undo, history->latest);
        cJSON_Delete(history->redo);
        history->redo = NULL;
    } else {
        cJSON_Delete(history->latest);
    }
    history->latest = now;
    history->changes = workspace->scope.changes;
}

void workspace_note_changes(Workspace *workspace)
{
    if (workspace->history.changes != workspace->scope.changes || workspace->scope.view->turned)
        note_scenario(workspace);
}

void workspace_mark_saved(Workspace *workspace)
{
    note_scenario(workspace);
    cJSON_Delete(workspace->history.saved);
    workspace->history.saved = cJSON_Duplicate(workspace->history.latest, true);
}

/* A slide's knobs are for a demonstration, and are not expected to be kept. */
static bool has_unsaved_scenario(Workspace *workspace)
{
    const History *history = &workspace->history;
    workspace_note_changes(workspace);
    return !workspace_document(workspace)->recipe.slide && history->latest && history->saved &&
           !cJSON_Compare(history->latest, history->saved, true);
}

static void open_scope(Workspace *workspace, size_t index)
{
    workspace->current = index;
    workspace->scope = document_open_scope(workspace_document(workspace), true);
    workspace->alert.message[0] = '\0';
}

static void open_afresh(Workspace *workspace, size_t index)
{
    open_scope(workspace, index);
    history_free(&workspace->history);
    workspace_mark_saved(workspace);
    workspace->opened++;
}

void workspace_open(Workspace *workspace, Documents *documents, size_t first)
{
    *workspace = (Workspace){.documents = *documents, .size = SIZE_USUAL};
    *documents = (Documents){0};
    open_afresh(workspace, first);
    draft_deck_read(workspace, workspace_document(workspace)->recipe.slide
                                   ? workspace_document(workspace)->recipe.file
                                   : NULL);
    workspace->shown_deck = cJSON_Duplicate(workspace->deck, true);
}

void workspace_close(Workspace *workspace)
{
    workspace->closing = true;
    if (workspace->task)
        system_finish_task(workspace->task);
    scope_close(&workspace->scope);
    load_task_free(&workspace->load);
    documents_free(&workspace->documents);
    for (size_t i = 0; i < workspace->orders.count; i++)
        load_order_free(&workspace->orders.items[i]);
    free(workspace->orders.items);
    history_free(&workspace->history);
    cJSON_Delete(workspace->deck);
    cJSON_Delete(workspace->removed_slides);
    cJSON_Delete(workspace->shown_deck);
    free(workspace->deck_path);
}

void workspace_order(Workspace *workspace, LoadOrder order)
{
    ARRAY_APPEND(&workspace->orders, order);
}

/* Its firmware need not be compiled again. Takes over the scenario. */
static void put_scenario(const Workspace *workspace, cJSON *scenario, Recipe *recipe)
{
    const Scenario *present = workspace_document(workspace)->scenario;
    recipe->edited = scenario;
    if (scenario && present->firmware)
        *(recipe->image = NEW(Image)) = *present->firmware->image;
}

void workspace_edit(Workspace *workspace, cJSON *scenario)
{
    LoadOrder order = {LOAD_EDITED, recipe_copy(&workspace_document(workspace)->recipe),
                       .keeps_changes = true};
    workspace_note_changes(workspace);
    put_scenario(workspace, scenario, &order.recipe);
    workspace_order(workspace, order);
}

void workspace_undo(Workspace *workspace, bool redoes)
{
    History *history = &workspace->history;
    workspace_note_changes(workspace);
    cJSON *list = redoes ? history->redo : history->undo;
    if (workspace_is_loading(workspace) || cJSON_GetArraySize(list) == 0 || !history->latest) {
        scope_notify(&workspace->scope,
                     label_format("there is nothing to %s", redoes ? "redo" : "undo"));
        return;
    }
    cJSON *scenario = cJSON_DetachItemFromArray(list, 0);
    const ViewSettings settings = scope_settings(&workspace->scope);
    if (workspace->scope.view->kind->restart)
        scenario_put_view(scenario, &settings);
    workspace_edit(workspace, scenario);
    history_push(redoes ? &history->undo : &history->redo, history->latest);
    history->latest = NULL; /* so that what is loaded is no new step */
}

void workspace_drop(Workspace *workspace, const char *path)
{
    const Document *document = workspace_document(workspace);
    LoadOrder order = {
        LOAD_DROPPED, {.request = request_make(NULL, NULL)}, .dropped = text_copy(path)};
    if (document->json && !document->scenario->device.kind) {
        order.recipe.file = document->recipe.file ? text_copy(document->recipe.file) : NULL;
        put_scenario(workspace, workspace_scenario(workspace), &order.recipe);
    }
    workspace_order(workspace, order);
}

static bool is_still_open(void *context, UNUSED const char *activity, UNUSED double done)
{
    return !((Workspace *)context)->closing;
}

static void begin_load(Workspace *workspace)
{
    load_task_free(&workspace->load);
    workspace->load =
        (LoadTask){workspace->orders.items[0], .progress = {is_still_open, workspace}};
    memmove(workspace->orders.items, workspace->orders.items + 1,
            --workspace->orders.count * sizeof(LoadOrder));
    workspace->load.target = workspace_document(workspace);
    workspace->task = system_start_task(load_task_run, &workspace->load);
}

/* Returns where the first of them is. */
static size_t insert_loaded(Workspace *workspace, bool replaces)
{
    LoadTask *load = &workspace->load;
    Documents all = {0};
    size_t first = 0;
    for (size_t i = 0; i < workspace->documents.count; i++) {
        Document *old = workspace->documents.items[i];
        const bool is_target = old == load->target;
        if (load->is_deck || (is_target && replaces))
            document_free(old);
        else
            documents_add(&all, old);
        first = is_target ? all.count : first;
        for (size_t k = 0; is_target && k < load->loaded.count; k++)
            documents_add(&all, load->loaded.items[k]);
    }
    free(workspace->documents.items);
    free(load->loaded.items);
    load->loaded = (Documents){0};
    workspace->documents = all;
    if (!all.items)
        memory_exhausted();
    return first;
}

static void take_loaded(Workspace *workspace)
{
    const LoadTask *load = &workspace->load;
    const LoadKind kind = load->order.kind;
    const bool replaces = kind == LOAD_AGAIN || kind == LOAD_EDITED;
    const bool is_in_place = replaces && load->target == workspace_document(workspace);
    const bool was_page = load->target->page.text;
    const uint64_t stamp = load->target->stamp;
    const Display display = workspace->scope.display;
    workspace_note_changes(workspace);
    scope_close(&workspace->scope);
    const size_t first = insert_loaded(workspace, replaces);
    const size_t shown =
        replaces ? fewer(workspace->current, workspace->documents.count - 1) : first;
    if (!load->is_deck && !was_page && (is_in_place || (!replaces && load->order.keeps_changes))) {
        open_scope(workspace, shown);
        workspace->scope.display.measurements = display.measurements;
        workspace->scope.display.other_pins = display.other_pins;
        workspace->scope.display.plotter = display.plotter;
        (load->order.keeps_changes ? note_scenario : workspace_mark_saved)(workspace);
        workspace->opened += !replaces;
    } else {
        open_afresh(workspace, shown);
    }

    Document *document = workspace_document(workspace);
    if (load->is_deck && !load->order.keeps_deck && (!replaces || !workspace->deck_is_unsaved))
        draft_deck_read(workspace, document->recipe.file);
    if (load->is_deck) {
        cJSON_Delete(workspace->shown_deck);
        workspace->shown_deck = cJSON_Duplicate(workspace->deck, true);
        workspace->full_screen |= load->order.keeps_deck;
    }
    if (kind == LOAD_AGAIN && !was_page) /* so that an edit made during the loading is not missed */
        document->stamp = stamp;
    if (kind != LOAD_EDITED)
        scope_notify(&workspace->scope, label_format(kind == LOAD_AGAIN ? "reloaded" : "opened"));
    if (document->warnings.count > 0 && kind != LOAD_EDITED)
        error_set(&workspace->alert, "%s", document->warnings.items[0]);
}

bool workspace_would_lose_deck(const Workspace *workspace)
{
    const LoadTask *load = &workspace->load;
    return workspace->deck_is_unsaved &&
           (workspace->held == HELD_QUIT ||
            (workspace->held == HELD_LOAD && load->is_deck && !load->order.keeps_deck));
}

void workspace_answer(Workspace *workspace, bool goes_on)
{
    const Held held = workspace->held;
    workspace->held = HELD_NOTHING;
    if (held == HELD_LOAD && goes_on)
        take_loaded(workspace);
    if (held == HELD_LOAD)
        documents_free(&workspace->load.loaded);
    if (held == HELD_STEP && goes_on) {
        scope_close(&workspace->scope);
        open_afresh(workspace, workspace->held_index);
    }
    workspace->quit |= held == HELD_QUIT && goes_on;
}

static void go_on_unless_unsaved(Workspace *workspace)
{
    const LoadOrder *order = &workspace->load.order;
    const bool keeps =
        workspace->held == HELD_LOAD && (order->keeps_changes || order->kind == LOAD_AGAIN);
    if (workspace->held &&
        (keeps || (!has_unsaved_scenario(workspace) && !workspace_would_lose_deck(workspace))))
        workspace_answer(workspace, true);
}

static void hold(Workspace *workspace, Held held)
{
    workspace_answer(workspace, false);
    workspace->held = held;
    go_on_unless_unsaved(workspace);
}

void workspace_step(Workspace *workspace, int steps)
{
    workspace->held_index = (size_t)clamp((double)workspace->current + steps, 0,
                                          (double)workspace->documents.count - 1);
    if (workspace->held_index != workspace->current)
        hold(workspace, HELD_STEP);
}

void workspace_quit(Workspace *workspace)
{
    hold(workspace, HELD_QUIT);
}

/* What was changed in the window stays, unless the scenario's own file has been written. Even then
 * it can be had back with undo. */
static void order_again(Workspace *workspace)
{
    const Document *document = workspace_document(workspace);
    LoadOrder order = {LOAD_AGAIN, .recipe = recipe_copy(&document->recipe)};
    const char *file = order.recipe.file;
    const bool is_same = file && (system_file_stamp(file) == document->file_stamp ||
                                  !slice_is(slice_of(path_extension(file)), ".json"));
    order.keeps_changes =
        is_same && document->json && (document->recipe.edited || has_unsaved_scenario(workspace));
    if (order.keeps_changes)
        order.recipe.edited = workspace_scenario(workspace);
    workspace_order(workspace, order);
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
        order_again(workspace);
    }
    workspace->last_stamp = stamp;
    workspace->watch_left = WATCH_TIME;
}

void workspace_keep_loading(Workspace *workspace, double seconds)
{
    go_on_unless_unsaved(workspace);
    if (workspace->held)
        return;
    if (workspace->task && system_task_is_done(workspace->task)) {
        system_finish_task(workspace->task);
        workspace->task = NULL;
        if (workspace->load.done)
            hold(workspace, HELD_LOAD);
        else
            workspace->alert = workspace->load.error;
    } else if (!workspace->task && workspace->orders.count > 0) {
        begin_load(workspace);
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
    scope_tick(&workspace->scope, workspace->blank ? 0 : seconds, workspace->size.width,
               workspace->size.height);

    if (workspace_is_loading(workspace))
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
