/* Keeping what is in the window. A file that is there already is never written over. */
#include <stdlib.h>

#include "base/path.h"
#include "platform/output.h"
#include "scenario/override.h"
#include "scenario/save.h"
#include "scope/show.h"

typedef bool Write(Show *show, FILE *file, Error *error);

/* A new string: "shark-fin-1.png", or with the first number that is free. */
static char *free_name(const Exhibit *exhibit, const char *ending)
{
    const char *name = exhibit->files.count > 0 ? path_name(exhibit->files.items[0]) : "sharkfin";
    const char *dot = path_extension(name);
    const int length = (int)fewer(*dot ? (size_t)(dot - name) : strlen(name), 200);
    for (unsigned number = 1;; number++) {
        char *path = text_format("%.*s-%u%s", length, name, number, ending);
        if (system_path_kind(path) == PATH_MISSING)
            return path;
        free(path);
    }
}

static void save(Show *show, const char *ending, Write *write)
{
    char *path = free_name(show->exhibits.items[show->current], ending);
    Output output;
    Error error;
    if (output_open(&output, path, &error) &&
        output_close(&output, write(show, output.file, &error), &error))
        scope_notify(&show->scope, label_format("saved %s", path));
    else
        show->alert = error;
    free(path);
}

static bool write_picture(Show *show, FILE *file, Error *error)
{
    Scene scene = *show_tick(show, 0);
    scene.hint = scene.status = (Label){""};
    scene.alert = NULL;
    scene.help = NULL;
    scene.blank = false;
    Drawing drawing;
    if (!figure_begin(&drawing, &show->themes[show->theme], show->size, FIGURE_PNG, file, error))
        return false;
    figure_add_page(&drawing, &scene);
    return figure_end(&drawing, error);
}

void show_save_picture(Show *show)
{
    save(show, ".png", write_picture);
}

static bool write_scenario(Show *show, FILE *file, Error *error)
{
    (void)error;
    const Exhibit *exhibit = show->exhibits.items[show->current];
    const View *view = show->scope.view;
    cJSON *json = cJSON_Duplicate(exhibit->json, true);
    view->kind->record(view, json);
    const ViewSettings settings = scope_settings(&show->scope);
    if (view->kind->restart)
        scenario_put_view(json, &settings);
    scenario_put_source_path(json, exhibit->scenario);
    scenario_write(json, file);
    cJSON_Delete(json);
    return true;
}

void show_save_scenario(Show *show)
{
    if (show->exhibits.items[show->current]->json && show->scope.view->kind->record)
        save(show, ".json", write_scenario);
    else
        scope_notify(&show->scope, label_format("there is no scenario to save"));
}
