#include "cli/case.h"

#include <stdlib.h>

#include "base/path.h"
#include "scenario/override.h"

bool case_take(Case *lab, LoadedFile *file, Error *error)
{
    LoadedFile *taken = &lab->files[lab->file_count++];
    *taken = *file;
    *file = (LoadedFile){0};
    if (taken->json && lab->description)
        return FAIL(error, "%s: this is a second scenario; give one, and then the capture",
                    taken->path);
    if (taken->json)
        lab->description = taken;
    return true;
}

bool case_load(const Job *job, Case *lab, const char *name)
{
    LoadedFile file;
    const bool fine = load_file(job, name, &file) && case_take(lab, &file, job->error);
    loaded_free(&file);
    return fine;
}

static bool is_name_taken(const Case *lab, const LoadedFile *file, const char *name)
{
    for (const LoadedFile *other = lab->files; other < lab->files + lab->file_count; other++)
        for (size_t i = 0; other != file && i < other->capture.channels.count; i++)
            if (strcmp(other->capture.channels.items[i].name, name) == 0)
                return true;
    return false;
}

/* Where each file calls its one channel the same, the files' names tell them apart. */
static bool add_channels(Case *lab, const LoadedFile *file, Error *error)
{
    const Capture *capture = &file->capture;
    char *title = path_title(file->path);
    bool fine = true;
    for (size_t i = 0; fine && i < capture->channels.count; i++) {
        Channel channel = capture->channels.items[i];
        if (capture->channels.count > 1000 || !is_name_taken(lab, file, channel.name))
            channel.name = text_copy(channel.name);
        else
            channel.name = capture->channels.count == 1 ? text_copy(title)
                                                        : text_format("%s.%s", title, channel.name);
        fine = capture_add(&lab->channels, channel, error);
    }
    for (size_t i = 0; i < capture->warnings.count; i++)
        warnings_add(&lab->warnings, "%s: %s", file->path, capture->warnings.items[i]);
    char *joined = lab->title ? text_format("%s and %s", lab->title, title) : text_copy(title);
    free(lab->title);
    free(title);
    lab->title = joined;
    return fine;
}

/* Options alone may state the parts and no source, or only R. What they leave out gets a stand-in.
 */
static bool load_expectation(const Job *job, Case *lab)
{
    const Options *options = job->options;
    CompareRequest *request = &lab->request;
    const bool only_r =
        !lab->description && options->overrides.count == 1 && options_override(options, "filter.r");
    request->source_stated = lab->description || options_override(options, "source");
    if (!lab->description && options->overrides.count == 0)
        return true;
    if (!lab->description) {
        lab->description = &lab->from_options;
        cJSON *json = lab->from_options.json = cJSON_CreateObject();
        if ((!request->source_stated &&
             !scenario_override(json, "source", "{\"period\": 1, \"duty\": 1, \"resistance\": 0}",
                                job->error)) ||
            (only_r && !scenario_override(json, "filter.c", "1", job->error)))
            return false;
    }
    /* The options for reading are the capture's, not those of a trace that the scenario names. */
    Options own = *options;
    Job for_scenario = *job;
    own.reading = (ReadOptions){0};
    own.given = 0;
    for_scenario.options = &own;
    if (!(lab->scenario = load_scenario(&for_scenario, lab->description)))
        return false;
    if (lab->scenario->device.kind)
        return FAIL(job->error, "a capture is compared with a filter, and this scenario has a "
                                "device; give one with R and C");
    request->scenario = only_r ? NULL : lab->scenario;
    request->resistance = only_r ? lab->scenario->circuit.stages[0].r : 0;
    for (size_t i = 0; i < lab->scenario->warnings.count; i++)
        warnings_add(&lab->warnings, "%s", lab->scenario->warnings.items[i]);
    return true;
}

bool case_prepare(const Job *job, Case *lab)
{
    for (size_t i = 0; i < lab->file_count; i++)
        if (!lab->files[i].json && !add_channels(lab, &lab->files[i], job->error))
            return false;
    if (!lab->title)
        return FAIL(job->error,
                    "the capture is missing; the form is: sharkfin compare [SCENARIO] CAPTURE...");
    return load_expectation(job, lab);
}

bool case_decide(const Job *job, Case *lab)
{
    const Options *options = job->options;
    CompareRequest *request = &lab->request;
    request->times = options_times(options);
    request->tolerance = options->tolerance;
    if (!pairing_choose(&lab->channels, options->input, options->output, request->times,
                        &request->channels, &lab->warnings, job->error) ||
        !comparison_make(request, &lab->comparison, &lab->warnings, job->error))
        return FAIL_AT(job->error, "%s", lab->title);
    return progress_report(job->progress, NULL, NAN, job->error);
}

void case_free(Case *lab)
{
    if (!lab)
        return;
    comparison_free(&lab->comparison);
    names_free(&lab->warnings);
    free(lab->title);
    capture_free(&lab->channels);
    scenario_free(lab->scenario);
    loaded_free(&lab->from_options);
    for (size_t i = 0; i < lab->file_count; i++)
        loaded_free(&lab->files[i]);
    free(lab);
}
