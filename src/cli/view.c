#include "cli/conversion.h"
#include "cli/plan.h"
#include "cli/show.h"
#include "cli/terminal.h"

static bool view_scenario(const Job *job, Loaded *loaded)
{
    const bool exports = job->options->exports.count > 0;
    Plan plan;
    Scenario *scenario = load_scenario(job, loaded);
    bool done = scenario && plan_make(job, loaded, scenario, &plan) &&
                scenario_run_firmware(scenario,
                                      exports ? scenario->duration : lesser(scenario->duration, 1),
                                      job->progress, job->error) &&
                files_write(job, &plan.offer);
    if (done)
        terminal_warn(NULL, &scenario->warnings);
    if (done && !exports)
        done = show_scope(job, plan_open_scope(&plan, true));
    scenario_free(scenario);
    return done;
}

static bool view_capture(const Job *job, const Loaded *loaded)
{
    Conversion conversion;
    bool done = conversion_make(job, loaded, &conversion) && files_write(job, &conversion.offer);
    if (done)
        terminal_warn(loaded->path, &loaded->capture.warnings);
    if (done && job->options->exports.count == 0)
        done = show_scope(job, conversion_open_scope(&conversion, true));
    conversion_free(&conversion);
    return done;
}

/* A capture is shown as it is, unless the options speak of a filter. A VCD is there to be filtered.
 */
static bool is_shown_as_it_is(const Job *job, const Loaded *loaded)
{
    const Options *options = job->options;
    return !loaded->document && options->overrides.count == 0 &&
           (options->channels.count > 0 || strcmp(loaded->capture.format, "VCD") != 0);
}

static bool view_file(const Job *job, Loaded *loaded)
{
    if (is_shown_as_it_is(job, loaded))
        return view_capture(job, loaded);
    if (job->options->channels.count > 0)
        return FAIL(job->error, "--channel is for looking at a capture as it is; to filter one of "
                                "its signals, give --signal");
    return view_scenario(job, loaded);
}

static Status view(const Job *job)
{
    Loaded loaded;
    const bool done = load_file(job, job->file_count ? job->files[0] : "shark-fin", &loaded) &&
                      view_file(job, &loaded);
    loaded_free(&loaded);
    return status_of(done);
}

const Command view_command = {
    .name = "view",
    .arguments = "[FILE]",
    .summary = "open the scope's window; the word itself may be left out",
    .details =
        "Shows a scenario, sketch, trace or bundled example, live; with none, the shark fin.\n"
        "A scope's or logic analyser's capture is shown as it is, or with --signal, filtered.\n"
        "In the window, ? lists the keys. With -o it writes files and opens no window.",
    .examples = "  sharkfin\n"
                "  sharkfin sawtooth --theme light\n"
                "  sharkfin --frequency 490 --duty 25% --c 1u\n"
                "  sharkfin fade.ino --pin 9\n"
                "  sharkfin trace.vcd --signal D0\n"
                "  sharkfin capture.csv -o clean.csv",
    .groups = GROUP_SCENARIO | GROUP_READING | GROUP_CHANNELS | GROUP_TIMES | GROUP_EXPORT |
              GROUP_STEP | GROUP_PICTURE,
    .most_files = 1,
    .run = view,
};
