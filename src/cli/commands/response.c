#include "base/numbers.h"
#include "cli/job.h"
#include "cli/terminal.h"
#include "scope/scope.h"
#include "scope/views/chart.h"

enum { CELL_WIDTH = 15, FIGURES = 6, CSV_ROWS_A_DECADE = 50 };

/* Whole decades about the poles and the PWM's frequency. */
static Range decades_of(const Scenario *scenario)
{
    Range hertz = response_corners(scenario->network);
    range_include(&hertz, 1 / scenario_period(scenario));
    return (Range){floor(log10(hertz.min)) - 1, ceil(log10(hertz.max)) + 1};
}

/* Those asked for; or else each decade, the cutoff and the PWM's frequency. */
static bool choose_frequencies(const Job *job, const Scenario *scenario, double cutoff,
                               Numbers *frequencies)
{
    const Words *asked = &job->options->frequencies;
    for (size_t i = 0; i < asked->count; i++) {
        double hertz;
        if (!quantity_parse(slice_of(asked->items[i]), UNIT_HERTZ, &hertz, job->error))
            return FAIL_AT(job->error, "--at");
        if (hertz < 0 || hertz > FREQUENCY_RANGE.max)
            return FAIL(job->error, "--at: give a frequency from 0 to %g Hz", FREQUENCY_RANGE.max);
        ARRAY_APPEND(frequencies, hertz);
    }
    if (asked->count > 0)
        return true;
    const Range decades = decades_of(scenario);
    const double carrier = 1 / scenario_period(scenario);
    for (int decade = (int)decades.min; decade <= (int)decades.max; decade++)
        if (fabs(pow(10, decade) / carrier - 1) > 1e-9)
            ARRAY_APPEND(frequencies, pow(10, decade));
    ARRAY_APPEND(frequencies, carrier);
    if (isfinite(cutoff))
        ARRAY_APPEND(frequencies, cutoff);
    numbers_sort(frequencies->items, frequencies->count);
    return true;
}

static double degrees(double complex response)
{
    return carg(response) * 180 / PI + 0.0;
}

static void print_cutoff(const ResponseSummary *summary)
{
    const Range band = summary->pass_band;
    if (isfinite(summary->cutoff))
        printf("  Cutoff    %s\n", quantity_label(summary->cutoff, UNIT_HERTZ, FIGURES).text);
    else if (range_is_empty(band))
        puts("  Cutoff    none: the gain never falls 3 dB below that");
    else
        printf("  Passes    from %s %s%s, within 3 dB of its peak\n",
               quantity_label(band.min, UNIT_HERTZ, FIGURES).text, isinf(band.max) ? "up" : "to ",
               isinf(band.max) ? "" : quantity_label(band.max, UNIT_HERTZ, FIGURES).text);
}

static void print_response(const Scenario *scenario, const ResponseSummary *summary,
                           const Numbers *frequencies)
{
    terminal_print_cell(scenario->title, 0);
    printf("\n\n  DC gain   %.6g\n", summary->dc_gain);
    print_cutoff(summary);
    if (summary->peak_frequency > 0)
        printf("  Peak      %.6g (%+.2f dB), at %s\n", summary->peak_gain,
               20 * log10(summary->peak_gain),
               summary->peak_frequency > 100 * response_corners(scenario->network).max
                   ? "high frequencies"
                   : quantity_label(summary->peak_frequency, UNIT_HERTZ, 4).text);
    printf("\n  %-*s%-*s%-*sPhase\n", CELL_WIDTH - 2, "Frequency", CELL_WIDTH, "Gain", CELL_WIDTH,
           "In dB");
    for (const double *hertz = frequencies->items; hertz < frequencies->items + frequencies->count;
         hertz++) {
        const double complex response = response_at(scenario->network, *hertz);
        const char *remark = *hertz == summary->cutoff ? "   cutoff" : "";
        terminal_print_cell(label_format("  %s", quantity_brief(*hertz, UNIT_HERTZ).text).text,
                            CELL_WIDTH);
        printf("%-*.6g%-*.2f%.2f\u00b0%s\n", CELL_WIDTH, cabs(response), CELL_WIDTH,
               20 * log10(cabs(response)), degrees(response),
               *hertz == 1 / scenario_period(scenario) ? "   PWM" : remark);
    }
}

static cJSON *response_json(const Scenario *scenario, const ResponseSummary *summary,
                            const Numbers *frequencies)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "title", scenario->title);
    json_add_number(root, "dc_gain", summary->dc_gain);
    json_add_number(root, "cutoff", summary->cutoff);
    json_add_number(root, "peak_gain", summary->peak_gain);
    json_add_number(root, "peak_frequency", summary->peak_frequency);
    if (!range_is_empty(summary->pass_band)) {
        json_add_number(root, "passes_from", summary->pass_band.min);
        json_add_number(root, "passes_to", summary->pass_band.max);
    }
    cJSON *points = cJSON_AddArrayToObject(root, "points");
    for (size_t i = 0; i < frequencies->count; i++) {
        const double complex response = response_at(scenario->network, frequencies->items[i]);
        cJSON *point = json_append_object(points);
        json_add_number(point, "frequency", frequencies->items[i]);
        json_add_number(point, "gain", cabs(response));
        json_add_number(point, "phase", degrees(response));
    }
    return root;
}

static bool write_csv(const void *context, FILE *file, UNUSED Error *error)
{
    const Scenario *scenario = context;
    const Range decades = decades_of(scenario);
    fputs("frequency,gain,phase\n", file);
    for (int row = 0; row <= (int)range_width(decades) * CSV_ROWS_A_DECADE; row++) {
        const double hertz = pow(10, decades.min + (double)row / CSV_ROWS_A_DECADE);
        const double complex response = response_at(scenario->network, hertz);
        fprintf(file, "%.15g,%.15g,%.15g\n", hertz, cabs(response), degrees(response));
    }
    return true;
}

static Scope open_scope(const void *context, bool interactive)
{
    return scope_open(chart_of_response(context), interactive);
}

static bool respond(const Job *job, Scenario *scenario)
{
    static const ExportFormat formats[] = {{".csv", .write = write_csv}};
    const Exporter exporter = {formats, COUNT_OF(formats), open_scope, .context = scenario};
    const ResponseSummary summary = response_summarise(scenario->network);
    Numbers frequencies = {0};
    if (scenario->network->is_switched)
        warnings_add(&scenario->warnings,
                     "the pin's resistance differs between high and low, so this is the response "
                     "to a small change of "
                     "duty about %g %%, which holds well below the PWM's frequency",
                     100 * scenario->circuit.pins[0].duty);
    const bool done = choose_frequencies(job, scenario, summary.cutoff, &frequencies) &&
                      export_check(job->request, &exporter) &&
                      export_write(job->request, &exporter);
    if (done && job->options->json)
        terminal_print_json(response_json(scenario, &summary, &frequencies), job->options,
                            &scenario->warnings);
    else if (done)
        print_response(scenario, &summary, &frequencies);
    if (done)
        terminal_warn(NULL, &scenario->warnings);
    free(frequencies.items);
    return done;
}

static Status response(const Job *job)
{
    LoadedFile loaded;
    Scenario *scenario = load_file(job->request, job->file_count ? job->files[0] : NULL, &loaded)
                             ? job_load_scenario(job, &loaded)
                             : NULL;
    const bool done = scenario && respond(job, scenario);
    scenario_free(scenario);
    loaded_free(&loaded);
    return status_of(done);
}

const Command response_command = {
    .name = "response",
    .arguments = "[FILE]",
    .summary = "give the cutoff, and the gain and phase against frequency",
    .details = "Gives the small-signal response from the first pin to the output: its gain at DC,\n"
               "its cutoff, its peak, and a table of gain and phase.\n\n"
               "-o writes a Bode plot as .png, .svg or .pdf, or its curves as .csv.",
    .examples = "  sharkfin response shark-fin\n"
                "  sharkfin response sallen-key --at 490Hz -o bode.png",
    .groups = GROUP_SCENARIO | GROUP_PARTS | GROUP_READING | GROUP_RESPONSE | GROUP_JSON |
              GROUP_EXPORT | GROUP_PICTURE,
    .most_files = 1,
    .run = response,
};
