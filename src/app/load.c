#include "app/load.h"

#include "avr/build/sketch.h"
#include "avr/image_read.h"
#include "base/spelling.h"
#include "formats/read/read.h"
#include "platform/data.h"
#include "platform/system.h"
#include "scenario/deck.h"
#include "scenario/override.h"
#include "scenario/read.h"

bool load_fail_to_find(const char *what, const char *name, Error *error)
{
    Names examples = data_names(DATA_EXAMPLES);
    Spelling spelling = {.typed = name};
    for (size_t i = 0; i < examples.count; i++)
        spelling_consider(&spelling, examples.items[i]);
    error_set(error, "there is no %s called \"%s\"", what, name);
    if (!spelling_suggest(&spelling, error))
        error_append(error, "; sharkfin examples lists them");
    names_free(&examples);
    return false;
}

static cJSON *json_for(const char *type, Error *error)
{
    return json_parse(label_format("{\"source\": {\"type\": \"%s\"}, \"filter\": {}}", type).text,
                      error);
}

static bool read_input(const Request *request, Input *input, bool wants_capture, LoadedFile *loaded)
{
    Error *error = request->error;
    loaded->path = text_copy(input->name);
    if (!wants_capture && image_recognise(input))
        return (loaded->image = image_read(input, error)) &&
               (loaded->json = json_for("firmware", error));
    if (!json_recognise(input->unread))
        return capture_read(input, &request->reading, &loaded->capture, error);
    if (wants_capture)
        return FAIL(error, "%s: this is a scenario, not a capture; sharkfin run simulates it",
                    input->name);
    return (loaded->json = json_read(input, error)) != NULL;
}

static bool load_any(const Request *request, const char *name, bool wants_capture,
                     LoadedFile *loaded)
{
    *loaded = (LoadedFile){0};
    if (!name) {
        loaded->json = cJSON_CreateObject();
        return true;
    }
    const PathKind kind = strcmp(name, "-") == 0 ? PATH_DEVICE : system_path_kind(name);
    char *meant = kind == PATH_FOLDER ? sketch_in_folder(name) : NULL;
    if (!meant && (kind == PATH_MISSING || kind == PATH_FOLDER))
        meant = data_find(DATA_EXAMPLES, name);
    if (kind == PATH_MISSING && !meant && !strpbrk(name, "./"))
        return load_fail_to_find("file or example", name, request->error);

    Input input;
    const char *path = meant ? meant : name;
    bool fine = request_spares(request, strcmp(path, "-") == 0 ? SYSTEM_STANDARD_INPUT : path) &&
                input_open(&input, path, request->progress, request->error);
    if (fine) {
        fine = read_input(request, &input, wants_capture, loaded);
        input_close(&input);
    }
    free(meant);
    return fine;
}

bool load_file(const Request *request, const char *name, LoadedFile *loaded)
{
    return load_any(request, name, false, loaded);
}

bool load_capture(const Request *request, const char *name, LoadedFile *loaded)
{
    return load_any(request, name, true, loaded);
}

void loaded_free(LoadedFile *loaded)
{
    free(loaded->path);
    free(loaded->image);
    cJSON_Delete(loaded->json);
    capture_free(&loaded->capture);
}

bool load_json(const Request *request, LoadedFile *loaded, Origin *origin)
{
    if (deck_recognise(loaded->json))
        return FAIL(request->error,
                    "%s: this is a deck, where one scenario is needed; name one of its scenarios",
                    loaded->path);
    *origin = (Origin){loaded->path,      loaded->json ? NULL : &loaded->capture,
                       request->progress, &request->reading,
                       loaded->image,     request->is_interactive};
    if (!loaded->json)
        loaded->json = json_for("trace", request->error);
    for (size_t i = 0; i < request->overrides.count; i++) {
        const Override *override = &request->overrides.items[i];
        if (cJSON_IsObject(loaded->json) &&
            !scenario_override(loaded->json, override->key.text, override->value, request->error))
            return false;
    }
    return true;
}

Scenario *load_scenario(const Request *request, LoadedFile *loaded)
{
    Origin origin;
    if (!load_json(request, loaded, &origin))
        return NULL;
    Scenario *scenario = scenario_from_json(loaded->json, &origin, request->error);
    bool fine = scenario && request_spares(request, scenario->source_path);
    for (size_t i = 0; fine && i < scenario->other_count; i++)
        fine = request_spares(request, scenario->others[i]->source_path);
    if (fine)
        return scenario;
    scenario_free(scenario);
    return NULL;
}
