#include "cli/plan.h"
#include "cli/terminal.h"
#include "window/window.h"

static bool show(const Job *job, Scope scope)
{
    Theme theme;
    const bool shown = theme_load(job->options->theme, &theme, job->error) &&
                       window_run(&scope, &theme, job->options->size, job->progress, job->error);
    scope_close(&scope);
    return shown;
}

static bool view_scenario(const Job *job, Loaded *loaded)
{
    const bool exports = job->options->exports.count > 0;
    Plan plan;
    Scenario *scenario = load_scenario(job, loaded);
    bool done =
        scenario && plan_make(job, loaded, scenario, &plan) && files_write(job, &plan.offer);
    if (done)
        terminal_warn(NULL, &scenario->warnings);
    if (done && !exports)
        done = show(job, plan_open_scope(&plan, true));
    scenario_free(scenario);
    return done;
}

static Status view(const Job *job)
{
    Loaded loaded;
    const bool done = load_file(job, job->file_count ? job->files[0] : "shark-fin", &loaded) &&
                      view_scenario(job, &loaded);
    loaded_free(&loaded);
    return status_of(done);
}

const Command view_command = {
    .name = "view",
    .arguments = "[FILE]",
    .summary = "open the scope's window; the word itself may be left out",
    .details =
        "Shows a scenario, a trace or a bundled example, live; with no file, the shark fin.\n"
        "In the window, ? lists the keys. With -o it writes files and opens no window.",
    .examples = "  sharkfin\n"
                "  sharkfin sawtooth --theme light\n"
                "  sharkfin --frequency 490 --duty 25% --c 1u\n"
                "  sharkfin trace.vcd --signal D0",
    .groups = GROUP_SCENARIO | GROUP_TIMES | GROUP_EXPORT | GROUP_STEP | GROUP_PICTURE,
    .most_files = 1,
    .run = view,
};
