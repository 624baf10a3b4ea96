#include "cli/show.h"

#include "window/window.h"

bool show_scope(const Job *job, Scope scope)
{
    const Options *options = job->options;
    Theme theme;
    const bool shown =
        theme_load(options->theme ? options->theme : THEME_USUAL, &theme, job->error) &&
        window_run(&scope, &theme, options->size, job->progress, job->error);
    scope_close(&scope);
    return shown;
}
