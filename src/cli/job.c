#include "cli/job.h"

#include "scenario/deck.h"
#include "window/window.h"

static void warn_if_nothing_to_read(const Job *job, const Scenario *scenario, Warnings *warnings)
{
    const char *idle = options_outside(job->options, ~(unsigned)GROUP_READING);
    if (idle && scenario && scenario->type != SOURCE_TRACE)
        warnings_add(warnings, "--%s does nothing without a trace to read", idle);
}

static bool refuse_slide(const Job *job)
{
    return job->options->slide == 0 ||
           FAIL(job->error, "--slide is for a deck, and this is not one; leave it out");
}

Scenario *job_load_scenario(const Job *job, LoadedFile *loaded)
{
    Scenario *scenario = refuse_slide(job) ? load_scenario(job->request, loaded) : NULL;
    if (scenario)
        warn_if_nothing_to_read(job, scenario, &scenario->warnings);
    return scenario;
}

static bool make_deck(const Job *job, LoadedFile *loaded, Documents *slides)
{
    const size_t slide = job->options->slide;
    const char *stray = options_outside(
        job->options, ~(unsigned)(GROUP_SCENARIO | GROUP_PARTS | GROUP_READING | GROUP_CHANNELS |
                                  GROUP_TIMES | GROUP_STEP | GROUP_TOLERANCE));
    if (stray)
        return FAIL(job->error, "%s: --%s does not apply to a whole deck; use a slide's \"set\"",
                    loaded->path, stray);
    if (!documents_make(job->request, loaded, slides))
        return false;
    if (slide > slides->count)
        return FAIL(job->error, "--slide: %s has only %zu", loaded->path, slides->count);

    for (size_t i = 0; i < slides->count; i++)
        for (size_t k = 0; k < slides->items[i]->files.count; k++)
            if (!request_spares(job->request, slides->items[i]->files.items[k]))
                return false;
    if (slide > 0)
        return documents_export(job->request, &slides->items[slide - 1], 1);
    return documents_export(job->request, slides->items, slides->count);
}

bool job_make_documents(const Job *job, LoadedFile *loaded, Documents *documents)
{
    if (deck_recognise(loaded->json))
        return make_deck(job, loaded, documents);
    if (!refuse_slide(job) || !documents_make(job->request, loaded, documents))
        return false;
    warn_if_nothing_to_read(job, documents->items[0]->scenario, &documents->items[0]->warnings);
    return documents_export(job->request, documents->items, 1);
}

bool job_show_window(const Job *job, Documents *documents)
{
    const Options *options = job->options;
    Workspace *workspace = NEW(Workspace);
    Theme *themes = workspace->themes;
    workspace_open(workspace, documents, options->slide > 0 ? options->slide - 1 : 0);
    workspace->full_screen = options->full_screen;

    const WindowModule *window =
        system_load_module("sharkfin-window.so", "window_module", job->error);
    const bool shown =
        window &&
        theme_load(job->request->theme ? job->request->theme : THEME_USUAL, &themes[0],
                   job->error) &&
        theme_load(colour_luminance(themes[0].colours[INK_BACKGROUND]) < 0.2 ? "light" : "dark",
                   &themes[1], job->error) &&
        window->run(workspace, (WindowPlacement){job->request->size, (int)options->display},
                    job->progress, job->error);
    workspace_close(workspace);
    free(workspace);
    return shown;
}
