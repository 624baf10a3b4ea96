#include "cli/present.h"

#include <stdlib.h>

#include "cli/exhibit.h"
#include "window/window.h"

static size_t first_slide(const Options *options)
{
    return isnan(options->slide) ? 0 : (size_t)options->slide - 1;
}

bool present(const Job *job, Exhibits *exhibits)
{
    const Options *options = job->options;
    const char *name = options->theme ? options->theme : THEME_USUAL;
    Show *show = NEW(Show);
    show_open(show, exhibits, first_slide(options), exhibits_run_errand);
    show->full_screen = options->full_screen;
    const WindowModule *window =
        system_load_module("sharkfin-window.so", "window_module", job->error);
    const bool shown =
        window && theme_load(name, &show->themes[0], job->error) &&
        theme_load(colour_luminance(show->themes[0].colours[INK_BACKGROUND]) < 0.2 ? "light"
                                                                                   : "dark",
                   &show->themes[1], job->error) &&
        window->run(
            show,
            (WindowPlacement){options->size, (int)clamp(greater(0, options->display), 0, 1e6)},
            job->progress, job->error);
    show_close(show);
    free(show);
    return shown;
}

static Scope open_page(const void *context, size_t page)
{
    Exhibit *slide = ((Exhibit *const *)context)[page];
    return slide->open(slide, false);
}

bool present_on_pages(const Job *job, const Exhibits *slides)
{
    const Options *options = job->options;
    const Offer offer = {.open_scope = open_page,
                         .context = slides->items + first_slide(options),
                         .theme = "light",
                         .pages = isnan(options->slide) ? slides->count : 1};
    for (size_t i = 0; i < slides->count; i++)
        for (size_t k = 0; k < slides->items[i]->files.count; k++)
            if (!files_keep_input(job, slides->items[i]->files.items[k]))
                return false;
    return files_check(job, &offer) && files_write(job, &offer);
}
