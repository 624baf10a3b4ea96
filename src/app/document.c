#include "app/document.h"

#include "analysis/run.h"
#include "avr/build/sketch.h"
#include "platform/system.h"
#include "scenario/deck.h"

/* Seconds of firmware that are run before it is shown, to find its faults and warnings. */
#define FIRMWARE_PREVIEW 1.0

void documents_add(Documents *documents, Document *document)
{
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers */
    ARRAY_APPEND(documents, document);
}

void document_free(Document *document)
{
    capture_export_free(&document->capture);
    if (document->comparison)
        file_comparison_free(document->comparison);
    else
        scenario_free(document->scenario);
    loaded_free(&document->loaded);
    names_free(&document->warnings);
    names_free(&document->captures);
    names_free(&document->files);
    free(document->title);
    free(document->caption);
    free(document->file);
    free(document);
}

void documents_free(Documents *documents)
{
    for (size_t i = 0; i < documents->count; i++)
        document_free(documents->items[i]);
    free(documents->items);
    *documents = (Documents){0};
}

uint64_t document_stamp(const Document *document)
{
    const Scenario *scenario = document->scenario;
    uint64_t stamp = scenario && scenario->firmware ? sketch_stamp(scenario->source_path) : 0;
    for (size_t i = 0; i < document->files.count; i++)
        stamp = 31 * stamp + system_file_stamp(document->files.items[i]);
    return stamp;
}

static const Exporter *exporter_of(const Document *document)
{
    if (document->comparison)
        return &document->comparison->exporter;
    return document->scenario ? &document->simulation.exporter : &document->capture.exporter;
}

Scope document_open_scope(const void *document, bool interactive)
{
    const Exporter *exporter = exporter_of(document);
    Scope scope = exporter->open_scope(exporter->context, interactive);
    scope.title = ((const Document *)document)->title;
    scope.caption = ((const Document *)document)->caption;
    return scope;
}

const char *document_title(const Document *document)
{
    if (document->title)
        return document->title;
    if (document->comparison)
        return document->comparison->title;
    return document->scenario ? document->scenario->title : document->capture.title;
}

static Document *add_document(const Request *request, const char *file, Documents *documents)
{
    Document *document = NEW(Document);
    document->request = *request;
    document->file = file ? text_copy(file) : NULL;
    documents_add(documents, document);
    return document;
}

static void watch(Document *document, const char *path)
{
    if (path)
        names_add(&document->files, text_copy(path));
}

/* Notes the document's files and warnings. `place` is the file that those are about, or NULL. */
static bool finish(Document *document, const Warnings *warnings, const char *place)
{
    const FileComparison *comparison = document->comparison;
    const LoadedFile *description = comparison ? comparison->description : &document->loaded;
    if (comparison)
        document->scenario = comparison->scenario;
    document->json = document->scenario ? description->json : NULL;

    watch(document, description ? description->path : NULL);
    watch(document, document->slide ? document->file : NULL);
    for (size_t i = 0; comparison && i < comparison->file_count; i++)
        watch(document, comparison->files[i].path);
    watch(document, document->scenario ? document->scenario->source_path : NULL);
    document->stamp = document_stamp(document);

    Warnings placed = {0};
    warnings_add_all(&placed, place, warnings);
    warnings_add_all(&document->warnings,
                     document->slide ? label_format("slide %zu", document->slide).text : NULL,
                     &placed);
    names_free(&placed);
    return true;
}

/* A capture is shown as it is, unless the request speaks of a filter. A VCD is filtered, unless
 * channels are asked for. */
static bool make_view(Document *document)
{
    const Request *request = &document->request;
    LoadedFile *loaded = &document->loaded;
    const char *format = loaded->capture.format;
    if (format && request->overrides.count == 0 &&
        (request->channels.count > 0 || strcmp(format, "VCD") != 0))
        return capture_export_make(request, loaded, &document->capture) &&
               finish(document, &loaded->capture.warnings, loaded->path);
    if (request->channels.count > 0)
        return FAIL(request->error,
                    "--channel is for looking at a capture as it is; to filter one of "
                    "its signals, give --signal");

    Scenario *scenario = document->scenario = load_scenario(request, loaded);
    const double preview = request->exports.count > 0 ? INFINITY : FIRMWARE_PREVIEW;
    return scenario && scenario_export_make(request, scenario, &document->simulation) &&
           run_firmware(scenario, lesser(scenario->duration, preview), request->progress,
                        request->error) &&
           finish(document, &scenario->warnings, NULL);
}

/* Compares the file that the document has loaded, if any, with these captures. */
static bool make_comparison(Document *document, char *const *captures, size_t count)
{
    const Request *request = &document->request;
    FileComparison *comparison = document->comparison = NEW(FileComparison);
    bool fine = !document->loaded.path ||
                file_comparison_take(comparison, &document->loaded, request->error);
    for (size_t i = 0; fine && i < count; i++)
        fine = file_comparison_load(request, comparison, captures[i]);
    return fine && file_comparison_run(request, comparison) &&
           finish(document, &comparison->warnings, NULL);
}

static bool load_slide(Document *document, const Slide *slide)
{
    LoadedFile *loaded = &document->loaded;
    Error *error = document->request.error;
    if (slide->scenario)
        *loaded =
            (LoadedFile){text_copy(document->file), .json = cJSON_Duplicate(slide->scenario, true)};
    else if (!load_file(&document->request, slide->file, loaded))
        return false;
    if (!loaded->json)
        return !slide->changes || FAIL(error,
                                       "%s is a capture, which has nothing to set; name a scenario "
                                       "that has it as the source",
                                       loaded->path);
    return deck_recognise(loaded->json) || slide_apply(slide, document->file, loaded->json, error);
}

/* With `captures`, the slide is compared with those, and its own words no longer apply. */
static bool make_slide(Document *document, const Slide *slide, const Names *captures)
{
    if (!load_slide(document, slide))
        return false;
    if (captures)
        return make_comparison(document, captures->items, captures->count);
    document->title = slide->title ? text_copy(slide->title) : NULL;
    document->caption = slide->caption ? text_copy(slide->caption) : NULL;
    return slide->capture ? make_comparison(document, &slide->capture, 1) : make_view(document);
}

/* Every slide; or with `compared`, only the slide that it was made from, with its captures. */
static bool make_slides(const Request *request, const LoadedFile *file, const Document *compared,
                        Documents *documents)
{
    const Request plain = request_make(request->progress, request->error);
    Deck deck;
    bool fine = deck_read(file->json, file->path, &deck, request->error);
    for (size_t i = 0; fine && i < deck.count; i++) {
        if (compared && i + 1 != fewer(compared->slide, deck.count))
            continue;
        Document *document = add_document(&plain, file->path, documents);
        document->slide = i + 1;
        fine = make_slide(document, &deck.items[i], compared ? &compared->captures : NULL) ||
               FAIL_AT(request->error, "%s:%zu: slide %zu", file->path, deck.items[i].line, i + 1);
    }
    deck_free(&deck);
    return fine;
}

bool documents_make(const Request *request, LoadedFile *file, Documents *documents)
{
    if (deck_recognise(file->json))
        return make_slides(request, file, NULL, documents);
    Document *document = add_document(request, file->path, documents);
    document->loaded = *file;
    *file = (LoadedFile){0};
    return make_view(document);
}

Documents documents_of_comparison(const Request *request, FileComparison *comparison)
{
    Documents documents = {0};
    Document *document = add_document(
        request, comparison->description ? comparison->description->path : NULL, &documents);
    document->comparison = comparison;
    for (size_t i = 0; i < comparison->file_count; i++)
        if (!comparison->files[i].json)
            names_add(&document->captures, text_copy(comparison->files[i].path));
    finish(document, &comparison->warnings, NULL);
    return documents;
}

/* Makes another document like `model`, from its files as they are now. */
static bool reload(const Request *request, const Document *model, LoadTask *task)
{
    LoadedFile file = {0};
    bool fine = !model->file || load_file(request, model->file, &file);
    const bool is_deck = deck_recognise(file.json);
    if (fine && model->captures.count == 0) {
        task->replaces_all = is_deck;
        fine = documents_make(request, &file, &task->loaded);
    } else if (fine && is_deck && model->slide) {
        fine = make_slides(request, &file, model, &task->loaded);
    } else if (fine) {
        Document *document = add_document(request, model->file, &task->loaded);
        document->loaded = file;
        file = (LoadedFile){0};
        fine = make_comparison(document, model->captures.items, model->captures.count);
    }
    for (size_t i = 0; fine && i < model->captures.count; i++)
        names_add(&task->loaded.items[0]->captures, text_copy(model->captures.items[i]));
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

static bool open_dropped(LoadTask *task)
{
    const Document *current = task->current;
    Request request = request_make(&task->progress, &task->error);
    LoadedFile file;
    bool fine = load_file(&request, task->dropped, &file);
    if (fine && can_be_compared(&file, current->scenario)) {
        const Document model = {
            .file = current->file, .slide = current->slide, .captures = {&task->dropped, 1, 1}};
        request.overrides = current->request.overrides;
        fine = reload(&request, &model, task);
    } else if (fine) {
        task->replaces_all = deck_recognise(file.json);
        fine = documents_make(&request, &file, &task->loaded);
    }
    loaded_free(&file);
    return fine;
}

void load_task_run(void *context)
{
    LoadTask *task = context;
    Request request = task->current->request;
    request.progress = &task->progress;
    request.error = &task->error;
    request.exports.count = 0;
    task->done = task->dropped ? open_dropped(task) : reload(&request, task->current, task);
}

bool documents_export(const Request *request, Document *const *documents, size_t count)
{
    if (!documents[0]->slide)
        return export_write(request, exporter_of(documents[0]));
    const Exporter pages = {
        .open_scope = document_open_scope, .context = documents, .theme = "light", .pages = count};
    return export_check(request, &pages) && export_write(request, &pages);
}
