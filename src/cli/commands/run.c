#include "cli/job.h"
#include "cli/reports/run_text.h"
#include "cli/terminal.h"
#include "scenario/deck.h"

static bool find_corners(const Job *job, const Scenario *scenario, Corners *corners)
{
    const char *tolerances = job->options->tolerance;
    return !tolerances ||
           corners_find(scenario, tolerances, job->request->times, job->progress, corners,
                        job->error) ||
           FAIL_AT(job->error, "--tolerance");
}

static bool run_scenario(const Job *job, Scenario *scenario)
{
    ScenarioExport ready;
    Report report;
    if (!scenario_export_make(job->request, scenario, &ready) ||
        !report_make(scenario, ready.export.window, job->progress, &report, job->error) ||
        !find_corners(job, scenario, &report.corners) ||
        !export_write(job->request, &ready.exporter))
        return false;

    if (job->options->json)
        terminal_print_json(report_json(&report), job->options, &scenario->warnings);
    else
        report_print(&report);
    terminal_warn(NULL, &scenario->warnings);
    return true;
}

static void list_slides(const Job *job, const Documents *slides)
{
    cJSON *object = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(object, "slides");
    Warnings warnings = {0};
    for (size_t i = 0; i < slides->count; i++) {
        const Document *slide = slides->items[i];
        cJSON *entry = json_append_object(list);
        cJSON_AddStringToObject(entry, "title", document_title(slide));
        warnings_add_all(&warnings, NULL, &slide->warnings);
        if (!job->options->json)
            printf("%3zu  %s\n", i + 1, document_title(slide));
    }
    if (job->options->json)
        terminal_print_json(object, job->options, &warnings);
    else
        cJSON_Delete(object);
    terminal_warn(NULL, &warnings);
    names_free(&warnings);
}

static bool run_deck(const Job *job, LoadedFile *loaded)
{
    Documents slides = {0};
    const bool done = job_make_documents(job, loaded, &slides);
    if (done)
        list_slides(job, &slides);
    documents_free(&slides);
    return done;
}

static Status run(const Job *job)
{
    if (job->file_count == 0 && job->request->overrides.count == 0)
        return status_of(FAIL(job->error, "run needs a file, an example's name such as shark-fin, "
                                          "or --r, --c, --frequency and --duty"));
    LoadedFile loaded;
    Scenario *scenario = NULL;
    bool done = load_file(job->request, job->file_count ? job->files[0] : NULL, &loaded);
    if (done && deck_recognise(loaded.json))
        done = run_deck(job, &loaded);
    else if (done)
        done = (scenario = job_load_scenario(job, &loaded)) && run_scenario(job, scenario);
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
               ".svg or .pdf; the sound as .wav; a sketch as .hex, and what it printed as .txt.\n"
               "A deck is checked and listed, and as a .pdf it has a page for each slide.",
    .examples = "  sharkfin run shark-fin\n"
                "  sharkfin run --r 10k --c 1u --frequency 490 --duty 25%\n"
                "  sharkfin run shark-fin --set source.high=3.3V --json\n"
                "  sharkfin run sallen-key --tolerance r=1%,c=10%\n"
                "  sharkfin run lecture -o handout.pdf\n"
                "  sharkfin run song -o song.wav\n"
                "  sharkfin run charging -o charging.csv -o charging.pdf --theme light",
    .groups = GROUP_SCENARIO | GROUP_PARTS | GROUP_READING | GROUP_TIMES | GROUP_JSON |
              GROUP_EXPORT | GROUP_STEP | GROUP_PICTURE | GROUP_DECK | GROUP_TOLERANCE,
    .most_files = 1,
    .run = run,
};
