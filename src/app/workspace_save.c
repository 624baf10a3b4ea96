#include "app/workspace_save.h"

#include "base/path.h"
#include "compare/save.h"
#include "platform/output.h"
#include "scenario/deck.h"
#include "scenario/save.h"

char *workspace_free_name(const Workspace *workspace, SaveKind kind)
{
    const Names *files = &workspace_document(workspace)->files;
    const char *name = files->count > 0 ? path_name(files->items[0]) : "sharkfin";
    name = kind == SAVE_DECK ? "deck" : name;
    const char *dot = path_extension(name);
    const int length = (int)fewer(*dot ? (size_t)(dot - name) : strlen(name), 200);
    for (unsigned number = 1;; number++) {
        char *path =
            text_format("%.*s-%u%s", length, name, number, kind == SAVE_PICTURE ? ".png" : ".json");
        if (system_path_kind(path) == PATH_MISSING)
            return path;
        free(path);
    }
}

/* Frames that a picture may take to be worked out again, without the dock. */
enum { MOST_FRAMES = 100 };

static bool write_picture(Workspace *workspace, const char *path, FILE *file, Error *error)
{
    Scope *scope = &workspace->scope;
    FigureFormat format;
    if (!export_picture_format(path, &format, error))
        return false;
    scope->has_dock = false;
    for (int frame = 0; frame == 0 || (!scope->complete && frame < MOST_FRAMES); frame++)
        scope_tick(scope, 0, workspace->size.width, workspace->size.height);
    Scene scene = scope->scene;
    scene.status = (Label){""};
    Drawing drawing;
    if (!figure_begin(&drawing, &workspace->themes[workspace->theme], workspace->size, format, file,
                      error))
        return false;
    figure_add_page(&drawing, &scene);
    return figure_end(&drawing, error);
}

static bool write_scenario(const Workspace *workspace, FILE *file, Error *error)
{
    const FileComparison *comparison = workspace_document(workspace)->comparison;
    cJSON *json = workspace_scenario(workspace);
    if (!json)
        return comparison ? comparison_write_scenario(&comparison->comparison, NULL, file, error)
                          : FAIL(error, "there is no scenario to save");
    scenario_write(json, file);
    cJSON_Delete(json);
    return true;
}

static bool write_deck(Workspace *workspace, const char *path, FILE *file)
{
    char *folders[] = {path_beside(path, "."), path_beside(workspace->deck_path, ".")};
    if (!system_same_file(folders[0], folders[1])) {
        deck_anchor_paths(workspace->deck, workspace->deck_path);
        deck_anchor_paths(workspace->removed_slides, workspace->deck_path);
    }
    free(folders[0]);
    free(folders[1]);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "slides", cJSON_Duplicate(workspace->deck, true));
    scenario_write(json, file);
    cJSON_Delete(json);
    return true;
}

static bool spares_inputs(const Workspace *workspace, SaveKind kind, const char *path, Error *error)
{
    for (size_t i = 0; i < workspace->documents.count; i++) {
        const Document *document = workspace->documents.items[i];
        const bool is_own =
            document->recipe.file && system_same_file(document->recipe.file, path) &&
            (document->recipe.slide ? kind == SAVE_DECK
                                    : kind == SAVE_SCENARIO && i == workspace->current);
        for (size_t k = 0; k < document->files.count && !is_own; k++)
            if (system_same_file(document->files.items[k], path))
                return FAIL(error, "%s is open, and is not written over; choose another name",
                            path);
    }
    return true;
}

static bool write_kind(Workspace *workspace, SaveKind kind, const char *path, FILE *file,
                       Error *error)
{
    if (kind == SAVE_PICTURE)
        return write_picture(workspace, path, file, error);
    return kind == SAVE_DECK ? write_deck(workspace, path, file)
                             : write_scenario(workspace, file, error);
}

bool workspace_save(Workspace *workspace, SaveKind kind, const char *path)
{
    Output output;
    Error error;
    if (!spares_inputs(workspace, kind, path, &error) || !output_open(&output, path, &error) ||
        !output_close(&output, write_kind(workspace, kind, path, output.file, &error), &error)) {
        workspace->alert = error;
        return false;
    }
    if (kind == SAVE_SCENARIO)
        workspace_mark_saved(workspace);
    if (kind == SAVE_DECK) {
        char *whole = system_real_path(path);
        free(workspace->deck_path);
        workspace->deck_path = whole;
        workspace->deck_is_unsaved = false;
    }
    scope_notify(&workspace->scope, label_format("saved %s", path_name(path)));
    return true;
}
