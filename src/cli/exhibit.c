#include "cli/exhibit.h"

#include <stdlib.h>

#include "cli/conversion.h"
#include "cli/plan.h"
#include "scenario/deck.h"
#include "scope/views/comparison.h"

/* It keeps what it was made from, so that it can be made again. */
typedef struct {
    Exhibit exhibit;
    Options options; /* which share their lists with the command line's */
    Job job;
    char *file;     /* that holds its scenario or its deck, or is shown as it is; or NULL */
    size_t slide;   /* of that deck, from 1; or 0 */
    Names captures; /* that it is compared with, other than by the deck's wish */

    char *title, *caption; /* a slide's own; or NULL */
    LoadedFile loaded;
    Scenario *scenario; /* with this there is a plan; with neither, a conversion */
    Case *lab;
    Plan plan;
    Conversion conversion;
} Item;

static Scope open_item(Exhibit *exhibit, bool interactive)
{
    const Item *item = (const Item *)exhibit;
    const Case *lab = item->lab;
    Scope scope = lab ? scope_open(comparison_view_open(lab->title, &lab->comparison, interactive),
                                   interactive)
                  : item->scenario ? plan_open_scope(&item->plan, interactive)
                                   : conversion_open_scope(&item->conversion, interactive);
    scope.title = item->title;
    scope.caption = item->caption;
    return scope;
}

static void free_item(Exhibit *exhibit)
{
    Item *item = (Item *)exhibit;
    conversion_free(&item->conversion);
    case_free(item->lab);
    scenario_free(item->scenario);
    loaded_free(&item->loaded);
    names_free(&exhibit->warnings);
    names_free(&item->captures);
    names_free(&exhibit->files);
    free(item->title);
    free(item->caption);
    free(item->file);
    free(item);
}

static Item *add_item(const Job *job, const char *file, Exhibits *exhibits)
{
    Item *item = NEW(Item);
    item->exhibit = (Exhibit){open_item, .free = free_item};
    item->options = *job->options;
    item->job = *job;
    item->job.options = &item->options;
    item->file = file ? text_copy(file) : NULL;
    exhibits_add(exhibits, &item->exhibit);
    return item;
}

static void watch(Item *item, const char *path)
{
    if (path)
        names_add(&item->exhibit.files, text_copy(path));
}

/* Fills in what the window may know of it. */
static bool finish(Item *item, const Warnings *warnings, const char *source)
{
    Exhibit *exhibit = &item->exhibit;
    const Case *lab = item->lab;
    const LoadedFile *description = lab ? lab->description : &item->loaded;
    const Scenario *scenario = exhibit->scenario = lab ? lab->scenario : item->scenario;
    exhibit->json = scenario ? description->json : NULL;
    watch(item, description ? description->path : NULL);
    watch(item, item->slide ? item->file : NULL);
    for (size_t i = 0; lab && i < lab->file_count; i++)
        watch(item, lab->files[i].path);
    watch(item, scenario ? scenario->source_path : NULL);
    exhibit->stamp = exhibit_stamp(exhibit);

    const Label place = item->slide ? label_format("slide %zu: ", item->slide) : (Label){""};
    for (size_t i = 0; i < warnings->count; i++)
        warnings_add(&exhibit->warnings, "%s%s%s%s", place.text, source ? source : "",
                     source ? ": " : "", warnings->items[i]);
    return true;
}

/* A capture is shown as it is, unless the options speak of a filter. A VCD is there to be filtered.
 */
static bool make_view(Item *item)
{
    const Job *job = &item->job;
    const Options *options = job->options;
    LoadedFile *loaded = &item->loaded;
    const char *format = loaded->capture.format;
    if (format && options->overrides.count == 0 &&
        (options->channels.count > 0 || strcmp(format, "VCD") != 0))
        return conversion_make(job, loaded, &item->conversion) &&
               finish(item, &loaded->capture.warnings, loaded->path);
    if (options->channels.count > 0)
        return FAIL(job->error, "--channel is for looking at a capture as it is; to filter one of "
                                "its signals, give --signal");
    Scenario *scenario = item->scenario = load_scenario(job, loaded);
    return scenario && plan_make(job, loaded, scenario, &item->plan) &&
           scenario_run_firmware(
               scenario, lesser(scenario->duration, options->exports.count > 0 ? INFINITY : 1),
               job->progress, job->error) &&
           finish(item, &scenario->warnings, NULL);
}

/* Of whatever it has loaded so far, with these. */
static bool make_comparison(Item *item, char *const *captures, size_t count)
{
    const Job *job = &item->job;
    Case *lab = item->lab = NEW(Case);
    bool fine = !item->loaded.path || case_take(lab, &item->loaded, job->error);
    for (size_t i = 0; fine && i < count; i++)
        fine = case_load(job, lab, captures[i]);
    return fine && case_prepare(job, lab) && case_decide(job, lab) &&
           finish(item, &lab->warnings, NULL);
}

static bool load_slide(Item *item, const Slide *slide)
{
    LoadedFile *loaded = &item->loaded;
    if (slide->scenario)
        *loaded =
            (LoadedFile){text_copy(item->file), .json = cJSON_Duplicate(slide->scenario, true)};
    else if (!load_file(&item->job, slide->file, loaded))
        return false;
    if (!loaded->json)
        return !slide->changes || FAIL(item->job.error,
                                       "%s is a capture, which has nothing to set; name a scenario "
                                       "that has it as the source",
                                       loaded->path);
    return deck_recognise(loaded->json) ||
           slide_apply(slide, item->file, loaded->json, item->job.error);
}

/* All of them; or just the one that `comparison` was made from, with its captures. */
static bool make_slides(const Job *job, const LoadedFile *file, const Item *comparison,
                        Exhibits *exhibits)
{
    const Options usual = options_usual();
    const Job plain = {&usual, .progress = job->progress, .error = job->error};
    Deck deck;
    bool fine = deck_read(file->json, file->path, &deck, job->error);
    for (size_t i = 0; fine && i < deck.count; i++) {
        const Slide *slide = &deck.items[i];
        if (comparison && i + 1 != fewer(comparison->slide, deck.count))
            continue;
        Item *item = add_item(&plain, file->path, exhibits);
        item->slide = i + 1;
        item->title = slide->title && !comparison ? text_copy(slide->title) : NULL;
        item->caption = slide->caption && !comparison ? text_copy(slide->caption) : NULL;
        fine = load_slide(item, slide) &&
               (comparison
                    ? make_comparison(item, comparison->captures.items, comparison->captures.count)
                : slide->capture ? make_comparison(item, &slide->capture, 1)
                                 : make_view(item));
        if (!fine)
            error_locate(job->error, "%s:%zu: slide %zu", file->path, slide->line, i + 1);
    }
    deck_free(&deck);
    return fine;
}

bool exhibits_make(const Job *job, LoadedFile *file, Exhibits *exhibits)
{
    const Options *options = job->options;
    if (!deck_recognise(file->json)) {
        Item *item = add_item(job, file->path, exhibits);
        item->loaded = *file;
        *file = (LoadedFile){0};
        return make_view(item);
    }
    const char *stray =
        options_outside(options, ~(unsigned)(GROUP_SCENARIO | GROUP_PARTS | GROUP_READING |
                                             GROUP_CHANNELS | GROUP_TIMES | GROUP_STEP));
    if (stray)
        return FAIL(job->error, "%s: --%s does not apply to a whole deck; use a slide's \"set\"",
                    file->path, stray);
    return make_slides(job, file, NULL, exhibits) &&
           (!(options->slide > (double)exhibits->count) ||
            FAIL(job->error, "--slide: %s has only %zu", file->path, exhibits->count));
}

Exhibits exhibits_of_case(const Job *job, Case *lab)
{
    Exhibits exhibits = {0};
    Item *item = add_item(job, lab->description ? lab->description->path : NULL, &exhibits);
    item->lab = lab;
    for (size_t i = 0; i < lab->file_count; i++)
        if (!lab->files[i].json)
            names_add(&item->captures, text_copy(lab->files[i].path));
    finish(item, &lab->warnings, NULL);
    return exhibits;
}

/* Makes another like this one, from the files as they are now. */
static bool make_again(const Job *job, const Item *model, Errand *errand)
{
    LoadedFile file = {0};
    bool fine = !model->file || load_file(job, model->file, &file);
    const bool is_deck = deck_recognise(file.json);
    if (fine && model->captures.count == 0) {
        errand->replaces_all = is_deck;
        fine = exhibits_make(job, &file, &errand->loaded);
    } else if (fine && is_deck && model->slide) {
        fine = make_slides(job, &file, model, &errand->loaded);
    } else if (fine) {
        Item *item = add_item(job, model->file, &errand->loaded);
        item->loaded = file;
        file = (LoadedFile){0};
        fine = make_comparison(item, model->captures.items, model->captures.count);
    }
    for (size_t i = 0; fine && i < model->captures.count; i++)
        names_add(&((Item *)errand->loaded.items[0])->captures,
                  text_copy(model->captures.items[i]));
    loaded_free(&file);
    return fine;
}

static bool can_be_compared(const LoadedFile *file, const Scenario *scenario)
{
    for (size_t i = 0; scenario && !scenario->device.kind && i < file->capture.channels.count; i++)
        if (file->capture.channels.items[i].kind == CHANNEL_ANALOG)
            return true;
    return false;
}

bool exhibits_run_errand(Errand *errand)
{
    const Item *current = (const Item *)errand->current;
    Options options = errand->dropped ? options_usual() : current->options;
    const Job job = {&options, .progress = &errand->progress, .error = &errand->error};
    options.exports.count = 0;
    if (!errand->dropped)
        return make_again(&job, current, errand);

    LoadedFile file;
    bool fine = load_file(&job, errand->dropped, &file);
    if (fine && can_be_compared(&file, current->exhibit.scenario)) {
        const Item model = {
            .file = current->file, .slide = current->slide, .captures = {&errand->dropped, 1, 1}};
        options.overrides = current->options.overrides;
        fine = make_again(&job, &model, errand);
    } else if (fine) {
        errand->replaces_all = deck_recognise(file.json);
        fine = exhibits_make(&job, &file, &errand->loaded);
    }
    loaded_free(&file);
    return fine;
}

const Offer *exhibit_offer(const Exhibit *exhibit)
{
    const Item *item = (const Item *)exhibit;
    return item->slide || item->lab ? NULL
           : item->scenario         ? &item->plan.offer
                                    : &item->conversion.offer;
}

const char *exhibit_title(const Exhibit *exhibit)
{
    const Item *item = (const Item *)exhibit;
    return item->title      ? item->title
           : item->lab      ? item->lab->title
           : item->scenario ? item->scenario->title
                            : item->conversion.title;
}
