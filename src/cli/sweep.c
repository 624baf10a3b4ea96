#include <stdlib.h>

#include "base/number.h"
#include "base/system.h"
#include "cli/files.h"
#include "cli/load.h"
#include "cli/terminal.h"
#include "formats/export_capture.h"
#include "scope/chart.h"

#define FORM "the form is: sharkfin sweep [FILE] KEY=VALUES [KEY=VALUES], as in source.duty=0:1:101"

enum { CELL_WIDTH = 15, FIGURES = 6 };

static bool parse_key(const char *word, Variation *variation, Error *error)
{
    const char *equals = strchr(word, '=');
    if (!equals)
        return FAIL(error, "\"%s\" has no values; " FORM, word);
    const Label key = label_format("%.*s", SLICE_ARGS(slice_trim((Slice){word, equals})));
    return variation_parse(options_key_for(key.text), equals + 1, variation, error) ||
           FAIL_AT(error, "%s", key.text);
}

static bool parse_words(const Job *job, const char **file, Grid *grid)
{
    const bool has_file =
        !strchr(job->files[0], '=') || system_path_kind(job->files[0]) != PATH_MISSING;
    *file = has_file ? job->files[0] : NULL;
    grid->key_count = job->file_count - has_file;
    if (grid->key_count == 0 || grid->key_count > GRID_KEY_LIMIT)
        return FAIL(job->error, "give one key to vary, or two; " FORM);
    for (size_t k = 0; k < grid->key_count; k++)
        if (!parse_key(job->files[has_file + k], &grid->keys[k], job->error))
            return false;
    return grid->key_count == 1 || strcmp(grid->keys[0].key.text, grid->keys[1].key.text) != 0 ||
           FAIL(job->error, "%s is given twice; vary two different keys", grid->keys[0].key.text);
}

static void print_curve(const Grid *grid, size_t curve)
{
    const Outcome *outcomes = grid_curve(grid, curve);
    const char *unit = grid->unit.text;
    const size_t key_width =
        (size_t)greater(CELL_WIDTH, (double)text_width(grid->keys[0].key.text) + 4);
    bool approximated = false;
    for (size_t i = 0; i < grid->keys[0].count; i++)
        approximated |= !isnan(outcomes[i].approximation);
    if (grid->key_count > 1)
        printf("\n  With %s = %s", grid->keys[1].key.text,
               variation_label(&grid->keys[1], curve).text);
    putchar('\n');
    terminal_print_cell(label_format("  %s", grid->keys[0].key.text).text, key_width);
    printf("%-*s%-*s%-*sSettling to %s\n", CELL_WIDTH, "Mean", CELL_WIDTH, "Ripple",
           approximated ? CELL_WIDTH : 0, approximated ? "Small-ripple" : "", grid->band.text);
    for (size_t i = 0; i < grid->keys[0].count; i++) {
        terminal_print_cell(label_format("  %s", variation_label(&grid->keys[0], i).text).text,
                            key_width);
        terminal_print_cell(quantity_label_symbol(outcomes[i].mean, unit, FIGURES).text,
                            CELL_WIDTH);
        terminal_print_cell(quantity_label_symbol(outcomes[i].ripple, unit, FIGURES).text,
                            CELL_WIDTH);
        if (approximated)
            terminal_print_cell(
                quantity_label_symbol(outcomes[i].approximation, unit, FIGURES).text, CELL_WIDTH);
        puts(quantity_label(outcomes[i].settling, UNIT_SECOND, 4).text);
    }
}

static const char *const columns[] = {"mean", "ripple", "ripple_approximation", "settling"};

static double column_of(const Outcome *outcome, size_t column)
{
    return (const double[]){outcome->mean, outcome->ripple, outcome->approximation,
                            outcome->settling}[column];
}

/* Which of its values a key has at a point. */
static size_t place_of(const Grid *grid, size_t key, size_t point)
{
    return key == 0 ? point % grid->keys[0].count : point / grid->keys[0].count;
}

static cJSON *point_json(const void *context, size_t index)
{
    const Grid *grid = context;
    cJSON *point = cJSON_CreateObject();
    for (size_t k = 0; k < grid->key_count; k++) {
        const Variation *key = &grid->keys[k];
        const size_t place = place_of(grid, k, index);
        const double number = variation_number(key, place);
        if (isnan(number))
            cJSON_AddStringToObject(point, key->key.text, variation_label(key, place).text);
        else
            json_add_number(point, key->key.text, number);
    }
    for (size_t column = 0; column < COUNT_OF(columns); column++)
        json_add_number(point, columns[column], column_of(&grid->outcomes[index], column));
    return point;
}

static void print_json(const Grid *grid, const Options *options)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "title", grid->title);
    cJSON_AddStringToObject(root, "unit", grid->unit.text);
    cJSON *keys = cJSON_AddArrayToObject(root, "keys");
    for (size_t k = 0; k < grid->key_count; k++)
        cJSON_AddItemToArray(keys, cJSON_CreateString(grid->keys[k].key.text));
    const JsonList points = {"points", grid->keys[0].count * grid_curve_count(grid), point_json,
                             grid};
    terminal_print_json_list(root, &points, options, &grid->warnings);
}

static bool write_csv(const void *context, FILE *file, Error *error)
{
    (void)error;
    const Grid *grid = context;
    for (size_t k = 0; k < grid->key_count; k++) {
        export_csv_heading(grid->keys[k].key.text, "", file);
        fputc(',', file);
    }
    for (size_t column = 0; column < COUNT_OF(columns); column++)
        fprintf(file, "%s%c", columns[column], column + 1 < COUNT_OF(columns) ? ',' : '\n');
    for (size_t i = 0; i < grid->keys[0].count * grid_curve_count(grid); i++) {
        for (size_t k = 0; k < grid->key_count; k++) {
            const double number = variation_number(&grid->keys[k], place_of(grid, k, i));
            if (isnan(number))
                export_csv_heading(variation_label(&grid->keys[k], place_of(grid, k, i)).text, "",
                                   file);
            else
                fprintf(file, "%.15g", number);
            fputc(',', file);
        }
        for (size_t column = 0; column < COUNT_OF(columns); column++) {
            const double value = column_of(&grid->outcomes[i], column);
            if (!isnan(value))
                fprintf(file, "%.15g", value);
            fputc(column + 1 < COUNT_OF(columns) ? ',' : '\n', file);
        }
    }
    return true;
}

static bool check_plottable(const Grid *grid, Error *error)
{
    const Variation *key = &grid->keys[0];
    const double direction = variation_number(key, key->count - 1) - variation_number(key, 0);
    bool in_order = key->count > 1;
    for (size_t i = 1; i < key->count; i++)
        in_order &= direction * (variation_number(key, i) - variation_number(key, i - 1)) > 0;
    if (!in_order)
        return FAIL(error,
                    "a plot needs two or more numbers for %s, in order and in one unit; change "
                    "them, or write a .csv",
                    key->key.text);
    return grid_curve_count(grid) <= CHART_CURVE_LIMIT ||
           FAIL(error, "a plot has room for %d curves; give %s fewer values, or write a .csv",
                CHART_CURVE_LIMIT, grid->keys[1].key.text);
}

static Scope open_for_picture(const void *context, size_t page)
{
    (void)page;
    return scope_open(chart_of_grid(context), false);
}

static bool sweep_loaded(const Job *job, Loaded *loaded, Grid *grid)
{
    static const FileKind kinds[] = {{".csv", .write = write_csv}};
    Origin origin;
    Offer offer = {kinds, COUNT_OF(kinds), open_for_picture, grid, .inputs = {loaded->path}};
    if (!files_check(job, &offer) ||
        (files_want_picture(job) && !check_plottable(grid, job->error)) ||
        !load_document(job, loaded, &origin) ||
        !grid_fill(grid, loaded->document, &origin, job->error))
        return false;
    offer.inputs[1] = grid->source_path;
    if (!files_check(job, &offer) || !files_write(job, &offer))
        return false;
    if (job->options->json) {
        print_json(grid, job->options);
    } else if (job->options->exports.count == 0) {
        puts(grid->title);
        for (size_t curve = 0; curve < grid_curve_count(grid); curve++)
            print_curve(grid, curve);
    }
    terminal_warn(NULL, &grid->warnings);
    return true;
}

static Status sweep(const Job *job)
{
    const char *file;
    Loaded loaded = {0};
    Grid grid = {
        .times = {greater(-INFINITY, job->options->from), lesser(INFINITY, job->options->to)}};
    const bool done = parse_words(job, &file, &grid) && load_file(job, file, &loaded) &&
                      sweep_loaded(job, &loaded, &grid);
    grid_free(&grid);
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
    .run = sweep,
};
