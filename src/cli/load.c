#include "cli/load.h"

#include <stdlib.h>

#include "avr/build/sketch.h"
#include "base/spelling.h"
#include "formats/read/read.h"
#include "platform/data.h"
#include "platform/system.h"
#include "scenario/deck.h"
#include "scenario/override.h"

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

static bool read_input(const Job *job, Input *input, bool wants_capture, LoadedFile *loaded)
{
    Error *error = job->error;
    loaded->path = text_copy(input->name);
    if (!wants_capture && image_recognise(input))
        return (loaded->image = image_read(input, error)) &&
               (loaded->json = json_for("firmware", error));
    if (!json_recognise(input->unread))
        return capture_read(input, &job->options->reading, &loaded->capture, error);
    if (wants_capture)
        return FAIL(error, "%s: this is a scenario, not a capture; sharkfin run simulates it",
                    input->name);
    return (loaded->json = json_read(input, error)) != NULL;
}

static bool load(const Job *job, const char *name, bool wants_capture, LoadedFile *loaded)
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
        return load_fail_to_find("file or example", name, job->error);

    Input input;
    bool fine = input_open(&input, meant ? meant : name, job->progress, job->error);
    if (fine) {
        fine = read_input(job, &input, wants_capture, loaded);
        input_close(&input);
    }
    free(meant);
    return fine;
}

bool load_file(const Job *job, const char *name, LoadedFile *loaded)
{
    return load(job, name, false, loaded);
}

bool load_capture(const Job *job, const char *name, LoadedFile *loaded)
{
    return load(job, name, true, loaded);
}

void loaded_free(LoadedFile *loaded)
{
    free(loaded->path);
    free(loaded->image);
    cJSON_Delete(loaded->json);
    capture_free(&loaded->capture);
}

bool load_json(const Job *job, LoadedFile *loaded, Origin *origin)
{
    const Options *options = job->options;
    if (deck_recognise(loaded->json))
        return FAIL(job->error,
                    "%s: this is a deck, where one scenario is needed; name one of its scenarios",
                    loaded->path);
    if (!isnan(options->slide))
        return FAIL(job->error, "--slide is for a deck, and this is not one; leave it out");
    *origin = (Origin){loaded->path, loaded->json ? NULL : &loaded->capture, job->progress,
                       &options->reading, loaded->image};
    if (!loaded->json)
        loaded->json = json_for("trace", job->error);
    for (size_t i = 0; i < options->overrides.count; i++) {
        const Override *override = &options->overrides.items[i];
        if (cJSON_IsObject(loaded->json) &&
            !scenario_override(loaded->json, override->key.text, override->value, job->error))
            return false;
    }
    return true;
}

Scenario *load_scenario(const Job *job, LoadedFile *loaded)
{
    Origin origin;
    Scenario *scenario = load_json(job, loaded, &origin)
                             ? scenario_from_json(loaded->json, &origin, job->error)
                             : NULL;
    const char *idle = options_outside(job->options, ~(unsigned)GROUP_READING);
    if (scenario && idle && scenario->type != SOURCE_TRACE)
        warnings_add(&scenario->warnings, "--%s does nothing without a trace to read", idle);
    return scenario;
}
