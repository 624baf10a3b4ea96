#include "stage.h"

#include <stdlib.h>

#include "cli/exhibit.h"
#include "draw/paint.h"
#include "platform/data.h"
#include "scope/controls/keys.h"

Show show;
const Scene *const scene = &show.scope.scene;

static Options options;
static Error error;
static Drawing drawing;

static bool open_json(cJSON *json)
{
    options = options_usual();
    const Job job = {&options, .error = &error};
    LoadedFile file = {text_copy("no such file.json"), .json = json};
    Exhibits exhibits = {0};
    const bool made = exhibits_make(&job, &file, &exhibits);
    loaded_free(&file);
    if (!made) {
        exhibits_free(&exhibits);
        return false;
    }
    show_open(&show, &exhibits, 0, exhibits_run_errand);
    ck_assert(theme_load("dark", &show.themes[0], &error) &&
              theme_load("light", &show.themes[1], &error));
    show.size = (Size){1574, 900};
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
        ck_assert_msg(strstr(error.message, "libsimavr") ||
                          strstr(error.message, "arduino-builder"),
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
    if (show.exhibits.count > 0)
        show_close(&show);
}

void pass(double seconds)
{
    show_tick(&show, seconds);
    while (!show.scope.complete)
        show_tick(&show, 0);
}

void type(const char *keys)
{
    for (; *keys; keys++) {
        keys_press(&show, (uint32_t)*keys);
        pass(0);
    }
}

void enter_only(const char *text)
{
    keys_press(&show, KEY_ENTER);
    keys_type(&show, text);
    keys_press(&show, KEY_ENTER);
}

void enter(const char *text)
{
    enter_only(text);
    ck_assert_str_eq(show.alert.message, "");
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
    if (drawing.canvas.width != show.size.width || drawing.canvas.height != show.size.height) {
        drop_drawing();
        ck_assert(figure_begin(&drawing, NULL, show.size, FIGURE_PNG, NULL, &error));
    }
    Canvas canvas = drawing.canvas;
    canvas.theme = &show.themes[show.theme];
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
