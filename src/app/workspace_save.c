/* Keeping what is in the window. A file that is there already is never written over. */

#include "app/workspace.h"
#include "base/path.h"
#include "platform/output.h"
#include "scenario/save.h"
#include "scope/scope.h"

typedef bool Write(Workspace *workspace, FILE *file, Error *error);

/* A new string: "shark-fin-1.png", or with the first number that is free. */
static char *free_name(const Document *document, const char *ending)
{
    const char *name = document->files.count > 0 ? path_name(document->files.items[0]) : "sharkfin";
    const char *dot = path_extension(name);
    const int length = (int)fewer(*dot ? (size_t)(dot - name) : strlen(name), 200);
    for (unsigned number = 1;; number++) {
        char *path = text_format("%.*s-%u%s", length, name, number, ending);
        if (system_path_kind(path) == PATH_MISSING)
            return path;
        free(path);
    }
}

static void save(Workspace *workspace, const char *ending, Write *write)
{
    char *path = free_name(workspace_document(workspace), ending);
    Output output;
    Error error;
    if (output_open(&output, path, &error) &&
        output_close(&output, write(workspace, output.file, &error), &error))
        scope_notify(&workspace->scope, label_format("saved %s", path));
    else
        workspace->alert = error;
    free(path);
}

static bool write_picture(Workspace *workspace, FILE *file, Error *error)
{
    Scene scene = *workspace_tick(workspace, 0);
    scene.status = (Label){""};
    scene.alert = NULL;
    scene.blank = false;
    Drawing drawing;
    if (!figure_begin(&drawing, &workspace->themes[workspace->theme], workspace->size, FIGURE_PNG,
                      file, error))
        return false;
    figure_add_page(&drawing, &scene);
    return figure_end(&drawing, error);
}

void workspace_save_picture(Workspace *workspace)
{
    save(workspace, ".png", write_picture);
}

static bool write_scenario(Workspace *workspace, FILE *file, UNUSED Error *error)
{
    const Document *document = workspace_document(workspace);
    const View *view = workspace->scope.view;
    cJSON *json = cJSON_Duplicate(document->json, true);
    view->kind->record(view, json);
    const ViewSettings settings = scope_settings(&workspace->scope);
    if (view->kind->restart)
        scenario_put_view(json, &settings);
    scenario_put_source_path(json, document->scenario);
    scenario_write(json, file);
    cJSON_Delete(json);
    return true;
}

void workspace_save_scenario(Workspace *workspace)
{
    if (workspace_document(workspace)->json && workspace->scope.view->kind->record)
        save(workspace, ".json", write_scenario);
    else
        scope_notify(&workspace->scope, label_format("there is no scenario to save"));
}
