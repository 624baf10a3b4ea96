
#include "app/export.h"
#include "app/load.h"
#include "base/quantity.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "formats/export/capture_csv.h"
#include "platform/system.h"
#include "scope/scope.h"
#include "scope/views/chart.h"

#define FORM "the form is: sharkfin sweep [FILE] KEY=VALUES [KEY=VALUES], as in source.duty=0:1:101"

enum { CELL_WIDTH = 15, FIGURES = 6 };

static bool parse_key(const char *word, SweepKey *key, Error *error)
{
    const char *equals = strchr(word, '=');
    if (!equals)
        return FAIL(error, "\"%s\" has no values; " FORM, word);
    const Label name = label_format("%.*s", SLICE_ARGS(slice_trim((Slice){word, equals})));
    return sweep_key_parse(options_key_for(name.text), equals + 1, key, error) ||
           FAIL_AT(error, "%s", name.text);
}

static bool parse_words(const Job *job, const char **file, Sweep *sweep)
{
    const bool has_file =
        !strchr(job->files[0], '=') || system_path_kind(job->files[0]) != PATH_MISSING;
    *file = has_file ? job->files[0] : NULL;
    sweep->key_count = job->file_count - has_file;
    if (sweep->key_count == 0 || sweep->key_count > SWEEP_KEY_LIMIT)
        return FAIL(job->error, "give one key to vary, or two; " FORM);
    for (size_t k = 0; k < sweep->key_count; k++)
        if (!parse_key(job->files[has_file + k], &sweep->keys[k], job->error))
            return false;
    return sweep->key_count == 1 ||
           strcmp(sweep->keys[0].name.text, sweep->keys[1].name.text) != 0 ||
           FAIL(job->error, "%s is given twice; vary two different keys", sweep->keys[0].name.text);
}

static void print_curve(const Sweep *sweep, size_t curve)
{
    const SweepPoint *points = sweep_curve(sweep, curve);
    const char *unit = sweep->unit.text;
    const size_t key_width =
        (size_t)greater(CELL_WIDTH, (double)text_width(sweep->keys[0].name.text) + 4);
    bool approximated = false;
    for (size_t i = 0; i < sweep->keys[0].count; i++)
        approximated |= !isnan(points[i].approximation);
    if (sweep->key_count > 1)
        printf("\n  With %s = %s", sweep->keys[1].name.text,
               sweep_key_label(&sweep->keys[1], curve).text);
    putchar('\n');
    terminal_print_cell(label_format("  %s", sweep->keys[0].name.text).text, key_width);
    printf("%-*s%-*s%-*sSettling to %s\n", CELL_WIDTH, "Mean", CELL_WIDTH, "Ripple",
           approximated ? CELL_WIDTH : 0, approximated ? "Small-ripple" : "", sweep->band.text);
    for (size_t i = 0; i < sweep->keys[0].count; i++) {
        terminal_print_cell(label_format("  %s", sweep_key_label(&sweep->keys[0], i).text).text,
                            key_width);
        terminal_print_cell(quantity_label_symbol(points[i].mean, unit, FIGURES).text, CELL_WIDTH);
        terminal_print_cell(quantity_label_symbol(points[i].ripple, unit, FIGURES).text,
                            CELL_WIDTH);
        if (approximated)
            terminal_print_cell(quantity_label_symbol(points[i].approximation, unit, FIGURES).text,
                                CELL_WIDTH);
        puts(quantity_label(points[i].settling, UNIT_SECOND, 4).text);
    }
}

static const char *const columns[] = {"mean", "ripple", "ripple_approximation", "settling"};

/* Which of its values a key has at a point. */
static size_t place_of(const Sweep *sweep, size_t key, size_t point)
{
    return key == 0 ? point % sweep->keys[0].count : point / sweep->keys[0].count;
}

static cJSON *point_json(const void *context, size_t index)
{
    const Sweep *sweep = context;
    cJSON *point = cJSON_CreateObject();
    for (size_t k = 0; k < sweep->key_count; k++) {
        const SweepKey *key = &sweep->keys[k];
        const size_t place = place_of(sweep, k, index);
        const double number = sweep_key_number(key, place);
        if (isnan(number))
            cJSON_AddStringToObject(point, key->name.text, sweep_key_label(key, place).text);
        else
            json_add_number(point, key->name.text, number);
    }
    for (SweepFigure column = 0; column < SWEEP_FIGURES; column++)
        json_add_number(point, columns[column], sweep_figure(&sweep->points[index], column));
    return point;
}

static void print_json(const Sweep *sweep, const Options *options)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "title", sweep->title);
    cJSON_AddStringToObject(root, "unit", sweep->unit.text);
    cJSON *keys = cJSON_AddArrayToObject(root, "keys");
    for (size_t k = 0; k < sweep->key_count; k++)
        cJSON_AddItemToArray(keys, cJSON_CreateString(sweep->keys[k].name.text));
    const JsonList points = {"points", sweep->keys[0].count * sweep_curve_count(sweep), point_json,
                             sweep};
    terminal_print_json_list(root, &points, options, &sweep->warnings);
}

static bool write_csv(const void *context, FILE *file, UNUSED Error *error)
{
    const Sweep *sweep = context;
    for (size_t k = 0; k < sweep->key_count; k++) {
        export_csv_heading(sweep->keys[k].name.text, "", file);
        fputc(',', file);
    }
    for (SweepFigure column = 0; column < SWEEP_FIGURES; column++)
        fprintf(file, "%s%c", columns[column], column + 1 < SWEEP_FIGURES ? ',' : '\n');
    for (size_t i = 0; i < sweep->keys[0].count * sweep_curve_count(sweep); i++) {
        for (size_t k = 0; k < sweep->key_count; k++) {
            const double number = sweep_key_number(&sweep->keys[k], place_of(sweep, k, i));
            if (isnan(number))
                export_csv_heading(sweep_key_label(&sweep->keys[k], place_of(sweep, k, i)).text, "",
                                   file);
            else
                fprintf(file, "%.15g", number);
            fputc(',', file);
        }
        for (SweepFigure column = 0; column < SWEEP_FIGURES; column++) {
            const double value = sweep_figure(&sweep->points[i], column);
            if (!isnan(value))
                fprintf(file, "%.15g", value);
            fputc(column + 1 < SWEEP_FIGURES ? ',' : '\n', file);
        }
    }
    return true;
}

static bool check_plottable(const Sweep *sweep, Error *error)
{
    const SweepKey *key = &sweep->keys[0];
    const double direction = sweep_key_number(key, key->count - 1) - sweep_key_number(key, 0);
    bool in_order = key->count > 1;
    for (size_t i = 1; i < key->count; i++)
        in_order &= direction * (sweep_key_number(key, i) - sweep_key_number(key, i - 1)) > 0;
    if (!in_order)
        return FAIL(error,
                    "a plot needs two or more numbers for %s, in order and in one unit; change "
                    "them, or write a .csv",
                    key->name.text);
    return sweep_curve_count(sweep) <= CHART_CURVE_LIMIT ||
           FAIL(error, "a plot has room for %d curves; give %s fewer values, or write a .csv",
                CHART_CURVE_LIMIT, sweep->keys[1].name.text);
}

static Scope open_scope(const void *context, bool interactive)
{
    return scope_open(chart_of_sweep(context), interactive);
}

static bool sweep_loaded(const Job *job, LoadedFile *loaded, Sweep *sweep)
{
    static const ExportFormat formats[] = {{".csv", .write = write_csv}};
    Origin origin;
    Exporter exporter = {formats, COUNT_OF(formats), open_scope, .context = sweep};
    if (!export_check(job->request, &exporter) ||
        (export_has_picture(job->request) && !check_plottable(sweep, job->error)) ||
        !load_json(job->request, loaded, &origin) ||
        !sweep_fill(sweep, loaded->json, &origin, job->error))
        return false;
    if (!request_spares(job->request, sweep->source_path) || !export_write(job->request, &exporter))
        return false;
    if (job->options->json) {
        print_json(sweep, job->options);
    } else if (job->request->exports.count == 0) {
        puts(sweep->title);
        for (size_t curve = 0; curve < sweep_curve_count(sweep); curve++)
            print_curve(sweep, curve);
    }
    terminal_warn(NULL, &sweep->warnings);
    return true;
}

static Status run_sweep(const Job *job)
{
    const char *file;
    LoadedFile loaded = {0};
    Sweep sweep = {.times = job->request->times};
    const bool done = parse_words(job, &file, &sweep) && load_file(job->request, file, &loaded) &&
                      sweep_loaded(job, &loaded, &sweep);
    sweep_free(&sweep);
    loaded_free(&loaded);
    return status_of(done);
}

const Command sweep_command = {
    .name = "sweep",
    .arguments = "[FILE] KEY=VALUES [KEY=VALUES]",
    .summary = "vary a key; tabulate or plot the mean, ripple and settling",
    .details = "Varies any key of a scenario, and a second one for a family of curves. VALUES is\n"
               "FROM:TO:COUNT, the same with :log, or a list with commas. Fixed PWM gives its\n"
               "steady state, and any other source its run.\n\n"
               "-o writes .csv, or a plot as .png, .svg or .pdf, in place of the table.",
    .examples = "  sharkfin sweep shark-fin source.duty=0:1:11\n"
                "  sharkfin sweep shark-fin duty=0:1:101 c=47n,100n,220n -o ripple.png\n"
                "  sharkfin sweep r=1k:1M:4:log --c 1u --frequency 490 --duty 50%",
    .groups = GROUP_SCENARIO | GROUP_PARTS | GROUP_READING | GROUP_TIMES | GROUP_JSON |
              GROUP_EXPORT | GROUP_PICTURE,
    .least_files = 1,
    .most_files = 3,
    .run = run_sweep,
};
