#include "stage.h"

#include <stdlib.h>

#include "app/document.h"
#include "draw/paint.h"
#include "platform/data.h"
#include "ui/keys.h"
#include "json/json.h"

Workspace workspace;
Ui ui;
const Scene *const scene = &workspace.scope.scene;

static Error error;
static Drawing drawing;

static bool open_json(cJSON *json)
{
    const Request request = request_make(NULL, &error);
    LoadedFile file = {text_copy("no such file.json"), .json = json};
    Documents documents = {0};
    const bool made = documents_make(&request, &file, &documents);
    loaded_free(&file);
    if (!made) {
        documents_free(&documents);
        return false;
    }
    workspace_open(&workspace, &documents, 0);
    ui_open(&ui, &workspace);
    ck_assert(theme_load("dark", &workspace.themes[0], &error) &&
              theme_load("light", &workspace.themes[1], &error));
    workspace.size = (Size){1574, 900};
    pass(0);
    return true;
}

void open_on(const char *json)
{
    ck_assert_msg(open_json(try_json(json, &error)), "%s", error.message);
}

void open_lecture(size_t slide)
{
    char *path = data_find(DATA_EXAMPLES, "lecture");
    cJSON *lecture = json_read_file(path, &error);
    cJSON *slides = cJSON_GetObjectItem(lecture, "slides");
    ck_assert_int_eq(cJSON_GetArraySize(slides), LECTURE_SLIDES);
    cJSON *deck = cJSON_CreateArray();
    cJSON_AddItemToArray(deck, cJSON_DetachItemFromArray(slides, (int)slide));
    cJSON_AddItemToArray(deck, cJSON_CreateString("shark-fin"));
    if (!open_json(deck)) {
        ck_assert_msg(!getenv("SHARKFIN_NO_SKIPS"), "%s", error.message);
        ck_assert_msg(strstr(error.message, "libsimavr") || strstr(error.message, "Arduino tools"),
                      "%s", error.message);
        open_on("['shark-fin']");
    }
    cJSON_Delete(lecture);
    free(path);
}

static void drop_drawing(void)
{
    cairo_destroy(drawing.canvas.cairo);
    fonts_close(drawing.fonts);
    drawing = (Drawing){0};
}

void close_stage(void)
{
    drop_drawing();
    if (workspace.documents.count > 0) {
        ui_close(&ui);
        workspace_close(&workspace);
    }
}

static void fit_drawing(void)
{
    if (drawing.canvas.width != workspace.size.width ||
        drawing.canvas.height != workspace.size.height) {
        drop_drawing();
        ck_assert(figure_begin(&drawing, NULL, workspace.size, FIGURE_PNG, NULL, &error));
    }
}

void tick(double seconds)
{
    fit_drawing();
    ui_tick(&ui, &drawing.canvas, seconds);
}

void pass(double seconds)
{
    tick(seconds);
    while (!workspace.scope.complete || (workspace_is_loading(&workspace) && !workspace.held))
        tick(0);
}

void click(const char *name)
{
    for (size_t i = 0; i < ui.widgets.count; i++) {
        const Widget *widget = &ui.widgets.items[i];
        if (ui_can_use(&ui, i) &&
            (strcmp(widget->text, name) == 0 || strcmp(ui.controls[i].name.text, name) == 0)) {
            pointer_press(&ui, (Point){widget->box.x + widget->box.width / 2,
                                       widget->box.y + widget->box.height / 2});
            pointer_release(&ui);
            ui.is_pointing = false;
            pass(0);
            return;
        }
    }
    ck_abort_msg("there is no widget called %s", name);
}

void type(const char *keys)
{
    for (; *keys; keys++) {
        keys_press(&ui, (uint32_t)*keys);
        pass(0);
    }
}

void enter_only(const char *text)
{
    keys_press(&ui, KEY_ENTER);
    keys_type(&ui, text);
    keys_press(&ui, KEY_ENTER);
}

void enter(const char *text)
{
    enter_only(text);
    ck_assert_str_eq(workspace.alert.message, "");
    pass(0);
}

const Plot *plot_named(const char *name)
{
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++)
        if (strcmp(plot->name.text, name) == 0)
            return plot;
    ck_abort_msg("there is no plot called %s", name);
    abort();
}

Canvas paint(const TextRenderer *text_renderer, Layout *layout)
{
    fit_drawing();
    Canvas canvas = drawing.canvas;
    canvas.theme = &workspace.themes[workspace.theme];
    canvas.text_renderer.paint = text_renderer ? text_renderer->paint : canvas.text_renderer.paint;
    *layout = paint_scene(&canvas, scene);
    ck_assert_int_eq(cairo_status(canvas.cairo), CAIRO_STATUS_SUCCESS);
    return canvas;
}

Layout lay_out(void)
{
    Layout layout;
    paint(NULL, &layout);
    return layout;
}
