#include "analysis/scenario_spectrum.h"

#include "analysis/run.h"
#include "base/quantity.h"
#include "cli/job.h"
#include "cli/terminal.h"
#include "scope/scope.h"
#include "scope/views/chart.h"

enum { CELL_WIDTH = 15, FIGURES = 6, USUAL_COUNT = 10 };

static const char *const signal_names[SAMPLED_COUNT] = {"pin", "output"};

typedef struct {
    const Scenario *scenario;
    Spectrum spectrum;
} Analysis;

static double gain_at(const Analysis *analysis, const Harmonic *harmonic)
{
    return spectrum_response(analysis->scenario->network, &analysis->scenario->mapping,
                             harmonic->frequency);
}

static void print_row(const char *number, Label frequency, Label pin, Label output, Label response)
{
    terminal_print_cell(label_format("  %s", number).text, 8);
    terminal_print_cell(frequency.text, CELL_WIDTH);
    terminal_print_cell(pin.text, CELL_WIDTH);
    terminal_print_cell(output.text, response.text[0] ? CELL_WIDTH : 0);
    puts(response.text);
}

static void print_lines(const Analysis *analysis, const Harmonic *lines, size_t count,
                        bool numbered)
{
    const char *unit = mapping_unit(&analysis->scenario->mapping);
    for (size_t i = 0; i < count; i++)
        print_row(numbered ? label_format("%zu", i + 1).text : "",
                  quantity_label(lines[i].frequency, UNIT_HERTZ, FIGURES),
                  quantity_label(lines[i].amplitudes[SAMPLED_PIN], UNIT_VOLT, FIGURES),
                  quantity_label_symbol(lines[i].amplitudes[SAMPLED_OUTPUT], unit, FIGURES),
                  label_format("%.2f dB", 20 * log10(gain_at(analysis, &lines[i]))));
}

static void print_spectrum(const Analysis *analysis)
{
    const Spectrum *spectrum = &analysis->spectrum;
    const char *unit = mapping_unit(&analysis->scenario->mapping);
    const Label none = {""};
    terminal_print_cell(analysis->scenario->title, 0);
    if (spectrum->exact)
        puts("\n\n  Peak amplitudes of the steady state, exact from the edges.\n");
    else
        printf("\n\n  Peak amplitudes, from %s of band-limited samples.\n\n",
               quantity_label(1 / spectrum->bin_width, UNIT_SECOND, 3).text);
    print_row("", (Label){"Frequency"}, (Label){"Pin"}, (Label){"Output"}, (Label){"Response"});
    print_row("Mean", none, quantity_label(spectrum->means[SAMPLED_PIN], UNIT_VOLT, FIGURES),
              quantity_label_symbol(spectrum->means[SAMPLED_OUTPUT], unit, FIGURES), none);
    print_lines(analysis, spectrum->harmonics, spectrum->count, true);
    print_row("THD", none, percent_label(spectrum_distortion(spectrum, SAMPLED_PIN), 4),
              percent_label(spectrum_distortion(spectrum, SAMPLED_OUTPUT), 4), none);

    /* Fixed PWM has no lines but its harmonics. */
    if (spectrum->strongest_count > 0 && !scenario_is_fixed_pwm(analysis->scenario)) {
        printf("\n  The output's strongest lines, of all up to %s:\n\n",
               quantity_label(spectrum_highest(spectrum), UNIT_HERTZ, 3).text);
        print_lines(analysis, spectrum->strongest, spectrum->strongest_count, false);
    }
}

static cJSON *lines_json(const Analysis *analysis, const Harmonic *lines, size_t count)
{
    cJSON *list = cJSON_CreateArray();
    for (const Harmonic *line = lines; line < lines + count; line++) {
        cJSON *item = json_append_object(list);
        json_add_number(item, "frequency", line->frequency);
        for (Sampled which = 0; which < SAMPLED_COUNT; which++)
            json_add_number(item, signal_names[which], line->amplitudes[which]);
        json_add_number(item, "response", gain_at(analysis, line));
    }
    return list;
}

static cJSON *spectrum_json(const Analysis *analysis)
{
    const Spectrum *spectrum = &analysis->spectrum;
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "title", analysis->scenario->title);
    cJSON_AddBoolToObject(root, "exact", spectrum->exact);
    json_add_number(root, "fundamental", spectrum->harmonics[0].frequency);
    for (Sampled which = 0; which < SAMPLED_COUNT; which++) {
        cJSON *signal = cJSON_AddObjectToObject(root, signal_names[which]);
        json_add_number(signal, "mean", spectrum->means[which]);
        json_add_number(signal, "thd", spectrum_distortion(spectrum, which));
    }
    cJSON_AddItemToObject(root, "harmonics",
                          lines_json(analysis, spectrum->harmonics, spectrum->count));
    cJSON_AddItemToObject(root, "strongest",
                          lines_json(analysis, spectrum->strongest, spectrum->strongest_count));
    json_add_number(root, "searched_to", spectrum_highest(spectrum));
    return root;
}

static bool write_csv(const void *context, FILE *file, UNUSED Error *error)
{
    const Spectrum *spectrum = &((const Analysis *)context)->spectrum;
    fputs("frequency,pin,output,response\n", file);
    for (const Harmonic *line = spectrum->harmonics; line < spectrum->harmonics + spectrum->count;
         line++)
        fprintf(file, "%.15g,%.15g,%.15g,%.15g\n", line->frequency, line->amplitudes[SAMPLED_PIN],
                line->amplitudes[SAMPLED_OUTPUT], gain_at(context, line));
    return true;
}

static Scope open_scope(const void *context, bool interactive)
{
    const Analysis *analysis = context;
    return scope_open(chart_of_spectrum(analysis->scenario, &analysis->spectrum), interactive);
}

static bool analyse(const Job *job, Scenario *scenario, Analysis *analysis)
{
    static const ExportFormat formats[] = {{".csv", .write = write_csv}};
    const Options *options = job->options;
    const Exporter exporter = {formats, COUNT_OF(formats), open_scope, .context = analysis};
    const bool part = request_has_times(job->request);
    Range times;
    analysis->scenario = scenario;
    if (options->harmonics > HARMONIC_LIMIT)
        return FAIL(job->error, "--harmonics: the limit is %d", HARMONIC_LIMIT);
    if (!request_times_in_run(job->request, scenario, &times) ||
        !export_check(job->request, &exporter) ||
        !run_firmware(scenario, times.max, job->progress, job->error) ||
        !scenario_spectrum(scenario, part ? times : RANGE_EMPTY,
                           options->harmonics > 0 ? options->harmonics : USUAL_COUNT, job->progress,
                           &analysis->spectrum, job->error) ||
        !export_write(job->request, &exporter))
        return false;
    if (options->json)
        terminal_print_json(spectrum_json(analysis), job->options, &scenario->warnings);
    else
        print_spectrum(analysis);
    terminal_warn(NULL, &scenario->warnings);
    return true;
}

static Status spectrum(const Job *job)
{
    LoadedFile loaded;
    Analysis *analysis = NEW(Analysis);
    Scenario *scenario = load_file(job->request, job->file_count ? job->files[0] : NULL, &loaded)
                             ? job_load_scenario(job, &loaded)
                             : NULL;
    const bool done = scenario && analyse(job, scenario, analysis);
    spectrum_free(&analysis->spectrum);
    free(analysis);
    scenario_free(scenario);
    loaded_free(&loaded);
    return status_of(done);
}

const Command spectrum_command = {
    .name = "spectrum",
    .arguments = "[FILE]",
    .summary = "list the harmonics of the pin and the output, and their THD",
    .details =
        "Gives the harmonics of the raw and the filtered wave, and the filter's response at\n"
        "each. They are exact where the edges repeat, and otherwise come from samples. The\n"
        "fundamental is the note's if there is one, and otherwise the PWM's. The output's\n"
        "strongest lines follow, whether they are harmonics or not.\n\n"
        "-o writes .csv, or a plot as .png, .svg or .pdf.",
    .examples = "  sharkfin spectrum shark-fin -o harmonics.png\n"
                "  sharkfin spectrum note\n"
                "  sharkfin spectrum song --from 0.5 --to 0.9",
    .groups = GROUP_SCENARIO | GROUP_PARTS | GROUP_READING | GROUP_TIMES | GROUP_SPECTRUM |
              GROUP_JSON | GROUP_EXPORT | GROUP_PICTURE,
    .most_files = 1,
    .run = spectrum,
};
