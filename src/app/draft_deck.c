#include "app/draft_deck.h"

#include "base/path.h"
#include "scenario/deck.h"

void draft_deck_read(Workspace *workspace, const char *path)
{
    cJSON *json = path ? json_read_file(path, &(Error){""}) : NULL;
    const cJSON *slides =
        cJSON_IsArray(json) ? json : cJSON_GetObjectItemCaseSensitive(json, "slides");
    cJSON_Delete(workspace->deck);
    cJSON_Delete(workspace->removed_slides);
    free(workspace->deck_path);
    workspace->deck = cJSON_CreateArray();
    workspace->removed_slides = cJSON_CreateArray();
    workspace->deck_path = text_copy(path ? path : "the new deck");
    workspace->deck_is_unsaved = false;
    for (const cJSON *slide = slides ? slides->child : NULL; slide; slide = slide->next) {
        cJSON *copy = cJSON_Duplicate(slide, true);
        if (cJSON_IsString(copy) || cJSON_HasObjectItem(copy, "source") ||
            cJSON_HasObjectItem(copy, "sources"))
            cJSON_AddItemToObject(json_append_object(workspace->deck), "scenario", copy);
        else
            cJSON_AddItemToArray(workspace->deck, copy);
    }
    cJSON_Delete(json);
}

bool draft_deck_add(Workspace *workspace, cJSON *slide)
{
    if (cJSON_GetArraySize(workspace->deck) == DECK_SLIDE_LIMIT) {
        cJSON_Delete(slide);
        return FAIL(&workspace->alert, "a deck has %d slides at most; remove one",
                    DECK_SLIDE_LIMIT);
    }
    cJSON_AddItemToArray(workspace->deck, slide);
    workspace->deck_is_unsaved = true;
    return true;
}

static void add_path(cJSON *slide, const char *key, const char *path)
{
    char *whole = system_path_kind(path) == PATH_FILE ? system_real_path(path) : text_copy(path);
    cJSON_AddStringToObject(slide, key, whole);
    free(whole);
}

static bool can_be_slide(const Document *document)
{
    for (Choice choice = 0; choice < CHOICE_COUNT; choice++)
        if (document->recipe.choices[choice].text[0])
            return false;
    return document->comparison ? document->json && document->recipe.captures.count == 1
                                : document->json || document->loaded.path;
}

bool draft_deck_add_screen(Workspace *workspace)
{
    const Document *document = workspace_document(workspace);
    if (!can_be_slide(document))
        return FAIL(&workspace->alert, "a slide cannot hold the choices behind this screen; save "
                                       "it as a PNG picture, and add that");
    cJSON *slide = cJSON_CreateObject();
    if (document->json)
        cJSON_AddItemToObject(slide, "scenario", workspace_scenario(workspace));
    else
        add_path(slide, "scenario", document->loaded.path);
    if (document->comparison)
        add_path(slide, "capture", document->recipe.captures.items[0]);
    cJSON_AddStringToObject(slide, "title", document_title(document));
    if (!draft_deck_add(workspace, slide))
        return false;
    workspace_mark_saved(workspace); /* the deck has it now */
    return true;
}

void draft_deck_set(Workspace *workspace, int slide, const char *key, const char *text)
{
    cJSON *object = cJSON_GetArrayItem(workspace->deck, slide);
    if (!object)
        return;
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    if (*text || strcmp(key, "text") == 0) /* which is what makes it a slide */
        cJSON_AddStringToObject(object, key, text);
    workspace->deck_is_unsaved = true;
}

void draft_deck_move(Workspace *workspace, int from, int to)
{
    cJSON *slide = cJSON_DetachItemFromArray(workspace->deck, from);
    if (!slide)
        return;
    cJSON *moved = cJSON_CreateArray();
    while (workspace->deck->child && cJSON_GetArraySize(moved) < to)
        cJSON_AddItemToArray(moved, cJSON_DetachItemFromArray(workspace->deck, 0));
    cJSON_AddItemToArray(moved, slide);
    while (workspace->deck->child)
        cJSON_AddItemToArray(moved, cJSON_DetachItemFromArray(workspace->deck, 0));
    cJSON_Delete(workspace->deck);
    workspace->deck = moved;
    workspace->deck_is_unsaved = true;
}

void draft_deck_remove(Workspace *workspace, int slide)
{
    cJSON_AddItemToArray(workspace->removed_slides,
                         cJSON_DetachItemFromArray(workspace->deck, slide));
    workspace->deck_is_unsaved = true;
}

void draft_deck_put_back(Workspace *workspace)
{
    const int last = cJSON_GetArraySize(workspace->removed_slides) - 1;
    const cJSON *slide = cJSON_GetArrayItem(workspace->removed_slides, last);
    if (slide && draft_deck_add(workspace, cJSON_Duplicate(slide, true)))
        cJSON_DeleteItemFromArray(workspace->removed_slides, last);
}

const char *draft_deck_title(const cJSON *slide)
{
    const cJSON *scenario = cJSON_GetObjectItemCaseSensitive(slide, "scenario");
    const cJSON *choices[] = {cJSON_GetObjectItemCaseSensitive(slide, "title"),
                              cJSON_GetObjectItemCaseSensitive(scenario, "title"), scenario};
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        if (cJSON_IsString(choices[i]))
            return choices[i] == scenario ? path_name(scenario->valuestring)
                                          : choices[i]->valuestring;
    return "No title";
}

void draft_deck_present(Workspace *workspace)
{
    const Recipe recipe = {request_make(NULL, NULL), text_copy(workspace->deck_path),
                           .edited = cJSON_Duplicate(workspace->deck, true)};
    workspace_order(workspace, (LoadOrder){LOAD_NEW, recipe, .keeps_deck = true});
}
