#include "cli/load.h"

#include <stdlib.h>

#include "base/data.h"
#include "base/spelling.h"
#include "base/system.h"
#include "formats/read.h"
#include "scenario/override.h"

bool load_fail_to_find(const char *what, const char *name, Error *error)
{
    Names examples = data_names(DATA_EXAMPLES);
    Spelling spelling = {.typed = name};
    for (size_t i = 0; i < examples.count; i++)
        spelling_offer(&spelling, examples.items[i]);
    error_set(error, "there is no %s called \"%s\"", what, name);
    if (!spelling_suggest(&spelling, error))
        error_append(error, "; sharkfin examples lists them");
    names_free(&examples);
    return false;
}

bool load_file(const Job *job, const char *name, Loaded *loaded)
{
    *loaded = (Loaded){0};
    if (!name) {
        loaded->document = cJSON_CreateObject();
        return true;
    }
    const PathKind kind = strcmp(name, "-") == 0 ? PATH_DEVICE : system_path_kind(name);
    char *example =
        kind == PATH_MISSING || kind == PATH_FOLDER ? data_find(DATA_EXAMPLES, name) : NULL;
    if (kind == PATH_MISSING && !example && !strpbrk(name, "./"))
        return load_fail_to_find("file or example", name, job->error);

    Input input;
    bool fine = input_open(&input, example ? example : name, job->progress, job->error);
    if (fine) {
        loaded->path = text_copy(input.name);
        fine = json_recognise(input.unread)
                   ? (loaded->document = json_read(&input, job->error)) != NULL
                   : capture_read(&input, &job->options->reading, &loaded->capture, job->error);
        input_close(&input);
    }
    free(example);
    return fine;
}

bool load_capture(const Job *job, const char *name, Loaded *loaded)
{
    return load_file(job, name, loaded) &&
           (!loaded->document ||
            FAIL(job->error, "%s: this is a scenario, not a capture; sharkfin run simulates it",
                 name));
}

void loaded_free(Loaded *loaded)
{
    free(loaded->path);
    cJSON_Delete(loaded->document);
    capture_free(&loaded->capture);
}

Scenario *load_scenario(const Job *job, Loaded *loaded)
{
    const Options *options = job->options;
    const Origin origin = {loaded->path, loaded->document ? NULL : &loaded->capture, job->progress,
                           &options->reading};
    if (!loaded->document)
        loaded->document =
            json_parse("{\"source\": {\"type\": \"trace\"}, \"filter\": {}}", job->error);
    for (size_t i = 0; i < options->overrides.count; i++) {
        const Override *override = &options->overrides.items[i];
        if (cJSON_IsObject(loaded->document) &&
            !scenario_override(loaded->document, override->key.text, override->value, job->error))
            return NULL;
    }
    return scenario_from_json(loaded->document, &origin, job->error);
}
