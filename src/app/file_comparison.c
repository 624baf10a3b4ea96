#include "app/file_comparison.h"

#include "base/path.h"
#include "compare/comparison.h"
#include "compare/save.h"
#include "formats/pick.h"
#include "platform/system.h"
#include "scenario/override.h"
#include "scope/scope.h"
#include "scope/views/comparison.h"

/* Runs are fitted up to these limits, which take a few seconds. The second counts every reading. */
#define RUN_LIMIT 100
#define RUN_SAMPLE_LIMIT 2e7

bool file_comparison_take(FileComparison *lab, LoadedFile *file, Error *error)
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

bool file_comparison_load(const Request *request, FileComparison *lab, const char *name)
{
    LoadedFile file;
    const bool fine =
        load_file(request, name, &file) && file_comparison_take(lab, &file, request->error);
    loaded_free(&file);
    return fine;
}

static bool is_name_taken(const FileComparison *lab, const LoadedFile *file, const char *name)
{
    for (const LoadedFile *other = lab->files; other < lab->files + lab->file_count; other++)
        for (size_t i = 0; other != file && i < other->capture.channels.count; i++)
            if (strcmp(other->capture.channels.items[i].name, name) == 0)
                return true;
    return false;
}

/* Where each file calls its one channel the same, the files' names tell them apart. */
static bool add_channels(FileComparison *lab, const LoadedFile *file, Error *error)
{
    const Capture *capture = &file->capture;
    char *title = path_title(file->path);
    bool fine = true;
    for (size_t i = 0; fine && i < capture->channels.count; i++) {
        Channel channel = capture->channels.items[i];
        if (capture->channels.count > 1000 || !is_name_taken(lab, file, channel.name))
            channel.name = text_copy(channel.name);
        else if (capture->channels.count == 1)
            channel.name = text_copy(title);
        else
            channel.name = text_format("%s.%s", title, channel.name);
        fine = capture_add(&lab->channels, channel, error);
    }
    warnings_add_all(&lab->warnings, file->path, &capture->warnings);
    char *joined = lab->title ? text_format("%s and %s", lab->title, title) : text_copy(title);
    free(lab->title);
    free(title);
    lab->title = joined;
    return fine;
}

/* Overrides alone may state the parts and no source, or only R. Placeholders fill in the rest. */
static bool load_expectation(const Request *request, FileComparison *lab, CompareRequest *compare)
{
    const bool only_r = !lab->description && request->overrides.count == 1 &&
                        request_overrides(request, "filter.r");
    compare->source_stated = lab->description || request_overrides(request, "source");
    if (!lab->description && request->overrides.count == 0)
        return true;
    if (!lab->description) {
        lab->description = &lab->from_overrides;
        cJSON *json = lab->from_overrides.json = cJSON_CreateObject();
        if ((!compare->source_stated &&
             !scenario_override(json, "source", "{\"period\": 1, \"duty\": 1, \"resistance\": 0}",
                                request->error)) ||
            (only_r && !scenario_override(json, "filter.c", "1", request->error)))
            return false;
    }

    /* The options for reading are the capture's, not those of a trace that the scenario names. */
    Request for_scenario = *request;
    for_scenario.reading = (ReadOptions){0};
    if (!(lab->scenario = load_scenario(&for_scenario, lab->description)))
        return false;
    if (lab->scenario->device.kind)
        return FAIL(request->error, "a capture is compared with a filter, and this scenario has a "
                                    "device; give one with R and C");
    compare->scenario = only_r ? NULL : lab->scenario;
    compare->resistance = only_r ? lab->scenario->circuit.stages[0].r : 0;
    warnings_add_all(&lab->warnings, NULL, &lab->scenario->warnings);
    return true;
}

/* The file is read again for each of the runs that follow one another in it. */
static void fit_later_runs(const Request *request, const LoadedFile *file, FileComparison *lab)
{
    const Pairing first = lab->choice.taken;
    const double samples = (double)file->capture.run_count * (double)first.output->wave.count;
    const size_t count =
        fewer(file->capture.run_count, (size_t)lesser(RUN_LIMIT, RUN_SAMPLE_LIMIT / samples));
    Request again = *request;
    for (again.reading.run = 2; again.reading.run <= count; again.reading.run++) {
        CompareRequest compare = lab->comparison.request;
        Pairing *channels = &compare.channels;
        LoadedFile run;
        if (load_capture(&again, file->path, &run) &&
            capture_pick(&run.capture, first.output->name, &channels->output, again.error) &&
            (!first.input ||
             capture_pick(&run.capture, first.input->name, &channels->input, again.error)))
            runs_add_fit(&lab->runs, label_format("run %zu", again.reading.run), &compare);
        loaded_free(&run);
    }
    if (count < file->capture.run_count)
        warnings_add(&lab->warnings, "not all of the %zu runs are fitted; --run picks any one",
                     file->capture.run_count);
}

static void fit_other_runs(const Request *request, FileComparison *lab)
{
    const LoadedFile *file = &lab->files[lab->description == lab->files];
    const bool is_only_capture =
        lab->file_count ==
        1 + (size_t)(lab->description && lab->description != &lab->from_overrides);
    const bool has_later_runs = is_only_capture && file->capture.run_count > 1 &&
                                request->reading.run == 0 &&
                                system_path_kind(file->path) == PATH_FILE;

    runs_add(&lab->runs,
             label_format("%s", has_later_runs ? "run 1" : lab->choice.taken.output->name),
             &lab->comparison);
    if (has_later_runs)
        fit_later_runs(request, file, lab);
    for (size_t i = 0; !has_later_runs && i < lab->choice.others.count; i++) {
        CompareRequest compare = lab->comparison.request;
        compare.channels = lab->choice.others.items[i];
        runs_add_fit(&lab->runs, label_format("%s", compare.channels.output->name), &compare);
    }
    if (lab->runs.count < 2)
        lab->runs.count = 0;
    if (runs_disagree(&lab->runs, request->tolerance))
        warnings_add(&lab->warnings,
                     "the runs differ in \u03c4, and the verdict is on %s alone; %s picks another",
                     has_later_runs ? "the first" : lab->choice.taken.output->name,
                     has_later_runs ? "--run" : "--output");
}

static bool write_csv(const void *context, FILE *file, UNUSED Error *error)
{
    comparison_write_csv(&((const FileComparison *)context)->comparison, file);
    return true;
}

static bool write_scenario(const void *context, FILE *file, Error *error)
{
    const FileComparison *lab = context;
    return comparison_write_scenario(&lab->comparison,
                                     lab->description ? lab->description->json : NULL, file, error);
}

static Scope open_scope(const void *context, bool interactive)
{
    const FileComparison *lab = context;
    return scope_open(comparison_view_open(lab->title, &lab->comparison, interactive), interactive);
}

bool file_comparison_run(const Request *request, FileComparison *lab)
{
    static const ExportFormat formats[] = {{".csv", .write = write_csv},
                                           {".json", .write = write_scenario}};
    CompareRequest compare = {.times = request->times, .tolerance = request->tolerance};
    lab->exporter = (Exporter){formats, COUNT_OF(formats), open_scope, lab, .theme = "light"};

    for (size_t i = 0; i < lab->file_count; i++)
        if (!lab->files[i].json && !add_channels(lab, &lab->files[i], request->error))
            return false;
    if (!lab->title)
        return FAIL(request->error,
                    "the capture is missing; the form is: sharkfin compare [SCENARIO] CAPTURE...");
    if (!load_expectation(request, lab, &compare) || !export_check(request, &lab->exporter))
        return false;

    if (!pairing_choose(&lab->channels, request->input, request->output, compare.times,
                        &lab->choice, &lab->warnings, request->error))
        return FAIL_AT(request->error, "%s", lab->title);
    compare.channels = lab->choice.taken;
    if (!comparison_make(&compare, &lab->comparison, &lab->warnings, request->error))
        return FAIL_AT(request->error, "%s", lab->title);
    fit_other_runs(request, lab);
    return progress_report(request->progress, NULL, NAN, request->error);
}

void file_comparison_free(FileComparison *lab)
{
    if (!lab)
        return;
    comparison_free(&lab->comparison);
    free(lab->choice.others.items);
    free(lab->runs.items);
    names_free(&lab->warnings);
    free(lab->title);
    capture_free(&lab->channels);
    scenario_free(lab->scenario);
    loaded_free(&lab->from_overrides);
    for (size_t i = 0; i < lab->file_count; i++)
        loaded_free(&lab->files[i]);
    free(lab);
}

void file_comparison_list(const FileComparison *lab, Names *channels, Names *sheets)
{
    for (size_t i = 0; i < lab->channels.channels.count; i++)
        names_add(channels, text_copy(lab->channels.channels.items[i].name));
    for (const LoadedFile *file = lab->files; file < lab->files + lab->file_count; file++)
        for (size_t i = 0; i < file->capture.sheets.count; i++)
            names_add(sheets, text_copy(file->capture.sheets.items[i]));
}
