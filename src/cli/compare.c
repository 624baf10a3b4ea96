#include <stdlib.h>

#include "base/path.h"
#include "cli/files.h"
#include "cli/load.h"
#include "cli/show.h"
#include "cli/terminal.h"
#include "cli/verdict.h"
#include "compare/save.h"
#include "scenario/override.h"
#include "scope/overlay.h"

enum { FILE_LIMIT = 6 };

typedef struct {
    Loaded files[FILE_LIMIT];
    Loaded from_options;
    Loaded *description; /* whichever of those holds the scenario; or NULL */
    Scenario *scenario;
    Capture channels; /* of all the captures, which own their samples */
    char *title;
    Warnings warnings;
    Question question;
    Comparison comparison;
} Case;

static bool is_name_taken(const Case *lab, const Loaded *file, const char *name)
{
    for (const Loaded *other = lab->files; other < lab->files + FILE_LIMIT; other++)
        for (size_t i = 0; other != file && i < other->capture.channels.count; i++)
            if (strcmp(other->capture.channels.items[i].name, name) == 0)
                return true;
    return false;
}

/* Where each file calls its one channel the same, the files' names tell them apart. */
static bool add_channels(Case *lab, const Loaded *file, Error *error)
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

static bool load_files(const Job *job, Case *lab)
{
    for (size_t i = 0; i < job->file_count; i++) {
        if (!load_file(job, job->files[i], &lab->files[i]))
            return false;
        if (lab->files[i].document && lab->description)
            return FAIL(job->error, "%s: this is a second scenario; give one, and then the capture",
                        job->files[i]);
        if (lab->files[i].document)
            lab->description = &lab->files[i];
    }
    for (size_t i = 0; i < job->file_count; i++)
        if (!lab->files[i].document && !add_channels(lab, &lab->files[i], job->error))
            return false;
    return lab->title ||
           FAIL(job->error,
                "the capture is missing; the form is: sharkfin compare [SCENARIO] CAPTURE...");
}

/* Options alone may state the parts and no source, or only R. What they leave out gets a stand-in.
 */
static bool load_expectation(const Job *job, Case *lab)
{
    const Options *options = job->options;
    Question *question = &lab->question;
    const bool only_r =
        !lab->description && options->overrides.count == 1 && options_override(options, "filter.r");
    question->source_stated = lab->description || options_override(options, "source");
    if (!lab->description && options->overrides.count == 0)
        return true;
    if (!lab->description) {
        lab->description = &lab->from_options;
        cJSON *document = lab->from_options.document = cJSON_CreateObject();
        if ((!question->source_stated &&
             !scenario_override(document, "source", "{\"period\": 1, \"duty\": 1}", job->error)) ||
            (only_r && !scenario_override(document, "filter.c", "1", job->error)))
            return false;
    }
    /* The options for reading are the capture's, not those of a trace that the scenario names. */
    Options own = *options;
    Job for_scenario = *job;
    own.reading = (ReadOptions){0};
    for_scenario.options = &own;
    if (!(lab->scenario = load_scenario(&for_scenario, lab->description)))
        return false;
    if (lab->scenario->device.kind)
        return FAIL(job->error, "a capture is compared with a filter, and this scenario has a "
                                "device; give one with R and C");
    question->scenario = only_r ? NULL : lab->scenario;
    question->resistance = only_r ? lab->scenario->circuit.stages[0].r : 0;
    for (size_t i = 0; i < lab->scenario->warnings.count; i++)
        warnings_add(&lab->warnings, "%s", lab->scenario->warnings.items[i]);
    return true;
}

static bool write_csv(const void *context, FILE *file, Error *error)
{
    (void)error;
    comparison_write_csv(&((const Case *)context)->comparison, file);
    return true;
}

static bool write_scenario(const void *context, FILE *file, Error *error)
{
    const Case *lab = context;
    return comparison_write_scenario(
        &lab->comparison, lab->description ? lab->description->document : NULL, file, error);
}

static Scope open_for_picture(const void *context)
{
    const Case *lab = context;
    return scope_open(overlay_open(lab->title, &lab->comparison, false), false);
}

static bool answer(const Job *job, Case *lab)
{
    static const FileKind kinds[] = {{".csv", write_csv}, {".json", write_scenario}};
    const Options *options = job->options;
    Question *question = &lab->question;
    Offer offer = {
        kinds, COUNT_OF(kinds),  open_for_picture,
        lab,   .theme = "light", .inputs = {lab->scenario ? lab->scenario->source_path : NULL}};
    for (size_t i = 0; i < FILE_LIMIT; i++)
        offer.inputs[i + 1] = lab->files[i].path;
    question->times = (Range){greater(-INFINITY, options->from), lesser(INFINITY, options->to)};
    question->tolerance = options->tolerance;
    if (!files_check(job, &offer))
        return false;
    if (!pairing_choose(&lab->channels, options->input, options->output, question->times,
                        &question->channels, &lab->warnings, job->error) ||
        !comparison_make(question, &lab->comparison, &lab->warnings, job->error))
        return FAIL_AT(job->error, "%s", lab->title);
    if (!progress_report(job->progress, NULL, NAN, job->error) || !files_write(job, &offer))
        return false;

    if (options->json)
        terminal_print_json(verdict_json(&lab->comparison), &lab->warnings);
    else
        verdict_print(lab->title, &lab->comparison);
    terminal_warn(NULL, &lab->warnings);
    fflush(stdout);
    return !options->view ||
           show_scope(job, scope_open(overlay_open(lab->title, &lab->comparison, true), true));
}

static Status compare(const Job *job)
{
    Case lab = {0};
    const bool done = load_files(job, &lab) && load_expectation(job, &lab) && answer(job, &lab);
    const bool agrees = lab.comparison.verdict == VERDICT_AGREES;
    comparison_free(&lab.comparison);
    warnings_free(&lab.warnings);
    free(lab.title);
    capture_free(&lab.channels);
    scenario_free(lab.scenario);
    loaded_free(&lab.from_options);
    for (size_t i = 0; i < FILE_LIMIT; i++)
        loaded_free(&lab.files[i]);
    return !done ? STATUS_BAD_INPUT : agrees ? STATUS_DONE : STATUS_NOT_MET;
}

const Command compare_command = {
    .name = "compare",
    .arguments = "[SCENARIO] CAPTURE...",
    .summary = "fit R\u00b7C to a capture, and say whether it agrees with theory",
    .details =
        "Fits an RC response to a scope's capture and, given a scenario or --r and --c, says\n"
        "whether it agrees and if not, why. The input may be captured too, in the same file or\n"
        "another. The exit status is 0 if it agrees, and 1 if it differs or is not RC.\n\n"
        "-o writes a figure (.png, .svg, .pdf), its curves (.csv) or the fitted scenario (.json).",
    .examples = "  sharkfin compare shark-fin synthetic-capture\n"
                "  sharkfin compare synthetic-capture --r 10k --c 100n -o figure.pdf\n"
                "  sharkfin compare shark-fin synthetic-capture --input none -o fitted.json",
    .groups = GROUP_SCENARIO | GROUP_COMPARE | GROUP_READING | GROUP_TIMES | GROUP_JSON |
              GROUP_EXPORT | GROUP_PICTURE,
    .least_files = 1,
    .most_files = FILE_LIMIT,
    .run = compare,
};
