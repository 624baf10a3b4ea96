#include "cli/plan.h"
#include "cli/report.h"
#include "cli/terminal.h"

static bool run_scenario(const Job *job, const Loaded *loaded, Scenario *scenario)
{
    Plan plan;
    Report report;
    if (!plan_make(job, loaded, scenario, &plan) ||
        !report_make(scenario, plan.export.window, job->progress, &report, job->error) ||
        !files_write(job, &plan.offer))
        return false;

    if (job->options->json)
        terminal_print_json(report_json(&report), &scenario->warnings);
    else
        report_print(&report);
    terminal_warn(NULL, &scenario->warnings);
    return true;
}

static Status run(const Job *job)
{
    if (job->file_count == 0 && job->options->overrides.count == 0)
        return status_of(FAIL(job->error, "run needs a file, an example's name such as shark-fin, "
                                          "or --r, --c, --frequency and --duty"));
    Loaded loaded;
    Scenario *scenario = load_file(job, job->file_count ? job->files[0] : NULL, &loaded)
                             ? load_scenario(job, &loaded)
                             : NULL;
    const bool done = scenario && run_scenario(job, &loaded, scenario);
    scenario_free(scenario);
    loaded_free(&loaded);
    return status_of(done);
}

const Command run_command = {
    .name = "run",
    .arguments = "[FILE]",
    .summary = "simulate with no display; report the numbers and export",
    .details = "Simulates a scenario, a sketch, a trace or a bundled example, and reports.\n"
               "With no file, the options describe the circuit. Fixed PWM is measured over its\n"
               "last whole period, and anything else over the whole run.\n\n"
               "-o writes .csv, .vcd, a SPICE netlist (.cir), or the scope's picture as .png,\n"
               ".svg or .pdf; the sound as .wav; and what a sketch printed as .txt.",
    .examples = "  sharkfin run shark-fin\n"
                "  sharkfin run --r 10k --c 1u --frequency 490 --duty 25%\n"
                "  sharkfin run shark-fin --set source.high=3.3V --json\n"
                "  sharkfin run song -o song.wav\n"
                "  sharkfin run charging -o charging.csv -o charging.pdf --theme light",
    .groups = GROUP_SCENARIO | GROUP_READING | GROUP_TIMES | GROUP_JSON | GROUP_EXPORT |
              GROUP_STEP | GROUP_PICTURE,
    .most_files = 1,
    .run = run,
};
