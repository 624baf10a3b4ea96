#include "app/document.h"

#include "analysis/run.h"
#include "avr/build/sketch.h"
#include "base/path.h"
#include "platform/system.h"
#include "scenario/deck.h"
#include "scope/scope.h"
#include "scope/views/page.h"

/* Seconds of firmware that are run before it is shown, to find its faults and warnings. */
#define FIRMWARE_PREVIEW 1.0

enum { PICTURE_LIMIT = 64 << 20 }; /* bytes */

static char *copy_if_any(const char *text)
{
    return text ? text_copy(text) : NULL;
}

Recipe recipe_copy(const Recipe *recipe)
{
    Recipe copy = {recipe->request,
                   copy_if_any(recipe->file),
                   recipe->slide,
                   .title = copy_if_any(recipe->title),
                   .caption = copy_if_any(recipe->caption),
                   .notes = copy_if_any(recipe->notes)};
    memcpy(copy.choices, recipe->choices, sizeof copy.choices);
    for (size_t i = 0; i < recipe->captures.count; i++)
        names_add(&copy.captures, text_copy(recipe->captures.items[i]));
    return copy;
}

void recipe_free(Recipe *recipe)
{
    cJSON_Delete(recipe->edited);
    names_free(&recipe->captures);
    free(recipe->image);
    free(recipe->file);
    free(recipe->title);
    free(recipe->caption);
    free(recipe->notes);
    *recipe = (Recipe){0};
}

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
    names_free(&document->files);
    recipe_free(&document->recipe);
    free((char *)document->page.text);
    cairo_surface_destroy(document->page.picture);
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
    if (document->page.text && !document->recipe.slide) /* a sketch that did not compile */
        stamp = sketch_stamp(document->recipe.file);
    for (size_t i = 0; i < document->files.count; i++)
        stamp = 31 * stamp + system_file_stamp(document->files.items[i]);
    return stamp;
}

static const Exporter *exporter_of(const Document *document)
{
    if (document->page_exporter.open_scope)
        return &document->page_exporter;
    if (document->comparison)
        return &document->comparison->exporter;
    return document->scenario ? &document->simulation.exporter : &document->capture.exporter;
}

Scope document_open_scope(const void *document, bool interactive)
{
    const Exporter *exporter = exporter_of(document);
    Scope scope = exporter->open_scope(exporter->context, interactive);
    const Recipe *recipe = &((const Document *)document)->recipe;
    scope.title = recipe->title;
    scope.caption = recipe->caption;
    scope.notes = recipe->notes;
    return scope;
}

const char *document_title(const Document *document)
{
    if (document->recipe.title || document->page_exporter.open_scope)
        return document->recipe.title ? document->recipe.title : "";
    if (document->comparison)
        return document->comparison->title;
    return document->scenario ? document->scenario->title : document->capture.title;
}

/* Takes over the recipe. */
static Document *add_document(Recipe recipe, Documents *documents)
{
    Document *document = NEW(Document);
    document->recipe = recipe;
    document->request = recipe.request;
    document->file_stamp = recipe.file ? system_file_stamp(recipe.file) : 0;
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
    const bool is_made_up = comparison && description == &comparison->from_overrides;
    document->json = document->scenario && !is_made_up ? description->json : NULL;

    watch(document, description ? description->path : NULL);
    watch(document, document->recipe.slide || !description || !description->path
                        ? document->recipe.file
                        : NULL);
    for (size_t i = 0; comparison && i < comparison->file_count; i++)
        watch(document, comparison->files[i].path);
    watch(document, document->scenario ? document->scenario->source_path : NULL);
    document->stamp = document_stamp(document);

    Warnings placed = {0};
    warnings_add_all(&placed, place, warnings);
    warnings_add_all(&document->warnings,
                     document->recipe.slide ? label_format("slide %zu", document->recipe.slide).text
                                            : NULL,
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
static bool apply_choices(Document *document)
{
    static const char *const keys[] = {
        [CHOICE_SHEET] = "sheet", [CHOICE_TIME_UNIT] = "time_unit", [CHOICE_RATE] = "rate",
        [CHOICE_SCALE] = "scale", [CHOICE_R] = "filter.r",          [CHOICE_C] = "filter.c"};
    const Label *choices = document->recipe.choices;
    Request *request = &document->request;
    if (choices[CHOICE_R].text[0]) {
        request->overrides.items = document->overrides;
        request->overrides.count = 0;
    }
    for (Choice choice = 0; choice < CHOICE_COUNT; choice++) {
        const char *text = choices[choice].text;
        if (!*text)
            continue;
        if (choice == CHOICE_OUTPUT || choice == CHOICE_INPUT)
            *(choice == CHOICE_OUTPUT ? &request->output : &request->input) = text;
        else if (choice < CHOICE_R &&
                 !read_options_set(&request->reading, keys[choice], text, request->error))
            return false;
        else if (choice >= CHOICE_R && choices[CHOICE_R].text[0])
            document->overrides[request->overrides.count++] =
                (Override){label_format("%s", keys[choice]), text};
    }
    return true;
}

/* Compares the file that the document has loaded, if any, with its captures. */
static bool make_comparison(Document *document)
{
    const Request *request = &document->request;
    const Names *captures = &document->recipe.captures;
    FileComparison *comparison = document->comparison = NEW(FileComparison);
    bool fine = apply_choices(document) &&
                ((!document->loaded.path && !document->loaded.json) ||
                 file_comparison_take(comparison, &document->loaded, request->error));
    for (size_t i = 0; fine && i < captures->count; i++)
        fine = file_comparison_load(request, comparison, captures->items[i]);
    return fine && file_comparison_run(request, comparison) &&
           finish(document, &comparison->warnings, NULL);
}

static bool make_content(Document *document)
{
    return document->recipe.captures.count > 0 ? make_comparison(document) : make_view(document);
}

static Scope open_page(const void *context, bool interactive)
{
    const Document *document = context;
    return scope_open(page_view_open(document_title(document), document->page), interactive);
}

static cairo_status_t read_bytes(void *context, unsigned char *bytes, unsigned count)
{
    Slice *rest = context;
    if (slice_length(*rest) < count)
        return CAIRO_STATUS_READ_ERROR;
    memcpy(bytes, rest->at, count);
    rest->at += count;
    return CAIRO_STATUS_SUCCESS;
}

/* Either of `text` and `picture` may be NULL. */
static bool make_page(Document *document, const char *text, const char *picture)
{
    Error *error = document->request.error;
    document->page.text = copy_if_any(text);
    document->page_exporter = (Exporter){.open_scope = open_page, .context = document};
    watch(document, picture);
    if (!picture)
        return finish(document, &(Warnings){0}, NULL);

    Input input;
    char *bytes = NULL;
    size_t length = 0;
    if (!input_open(&input, picture, NULL, error))
        return false;
    const bool read = input_read_bytes(&input, PICTURE_LIMIT, &bytes, &length, error);
    input_close(&input);
    if (!read)
        return false;
    document->page.picture =
        cairo_image_surface_create_from_png_stream(read_bytes, &(Slice){bytes, bytes + length});
    free(bytes);
    return cairo_surface_status(document->page.picture) == CAIRO_STATUS_SUCCESS
               ? finish(document, &(Warnings){0}, NULL)
               : FAIL(error,
                      "%s: this is not a PNG picture, or it is damaged; save it again as PNG",
                      picture);
}

static bool load_slide(Document *document, const Slide *slide)
{
    LoadedFile *loaded = &document->loaded;
    Error *error = document->request.error;
    if (slide->scenario)
        *loaded = (LoadedFile){copy_if_any(document->recipe.file),
                               .json = cJSON_Duplicate(slide->scenario, true)};
    else if (!load_file(&document->request, slide->file, loaded))
        return false;
    if (!loaded->json)
        return !slide->changes || FAIL(error,
                                       "%s is a capture, which has nothing to set; name a scenario "
                                       "that has it as the source",
                                       loaded->path);
    return deck_recognise(loaded->json) ||
           slide_apply(slide, document->recipe.file, loaded->json, error);
}

/* With `captures`, the slide is compared with those, and its own words no longer apply. */
static bool make_slide(Document *document, const Slide *slide)
{
    Recipe *recipe = &document->recipe;
    recipe->title = copy_if_any(slide->title);
    recipe->caption = copy_if_any(slide->caption);
    recipe->notes = copy_if_any(slide->notes);
    if (slide->capture)
        names_add(&recipe->captures, text_copy(slide->capture));
    if (slide->text || slide->picture)
        return make_page(document, slide->text, slide->picture);
    return load_slide(document, slide) && make_content(document);
}

static bool make_slides(const Request *request, const LoadedFile *file, Documents *documents)
{
    Request plain = request_make(request->progress, request->error);
    plain.is_interactive = request->is_interactive;
    Deck deck;
    bool fine = deck_read(file->json, file->path, &deck, request->error);
    for (size_t i = 0; fine && i < deck.count; i++)
        fine = make_slide(add_document((Recipe){plain, copy_if_any(file->path), .slide = i + 1},
                                       documents),
                          &deck.items[i]) ||
               FAIL_AT(request->error, "%s:%zu: slide %zu", file->path, deck.items[i].line, i + 1);
    deck_free(&deck);
    return fine;
}

bool documents_make(const Request *request, LoadedFile *file, Documents *documents)
{
    return documents_cook(&(Recipe){*request, .file = copy_if_any(file->path)}, file, documents);
}

bool documents_cook(Recipe *recipe, LoadedFile *file, Documents *documents)
{
    LoadedFile own = {0};
    bool fine = true;
    if (recipe->edited) {
        own = (LoadedFile){copy_if_any(recipe->file), cJSON_Duplicate(recipe->edited, true),
                           .image = recipe->image};
        recipe->image = NULL;
        recipe->request.overrides.count = 0;
    } else if (!file && recipe->file) {
        fine = load_file(&recipe->request, recipe->file, &own);
    }
    file = file ? file : &own;
    if (fine && deck_recognise(file->json)) {
        fine = make_slides(&recipe->request, file, documents);
    } else if (fine) {
        Document *document = add_document(*recipe, documents);
        document->loaded = *file;
        *recipe = (Recipe){0};
        *file = (LoadedFile){0};
        fine = make_content(document);
    }
    loaded_free(&own);
    recipe_free(recipe);
    return fine;
}

Documents documents_of_comparison(const Request *request, FileComparison *comparison)
{
    Documents documents = {0};
    Document *document = add_document(
        (Recipe){*request, .file = copy_if_any(
                               comparison->description ? comparison->description->path : NULL)},
        &documents);
    document->comparison = comparison;
    for (size_t i = 0; i < comparison->file_count; i++)
        if (!comparison->files[i].json)
            names_add(&document->recipe.captures, text_copy(comparison->files[i].path));
    finish(document, &comparison->warnings, NULL);
    return documents;
}

bool documents_of_broken_sketch(const Request *request, const char *path, Documents *documents)
{
    char *sketch = system_path_kind(path) == PATH_FOLDER ? sketch_in_folder(path) : text_copy(path);
    if (!sketch || system_path_kind(sketch) != PATH_FILE || sketch_stamp(sketch) == 0) {
        free(sketch);
        return false;
    }
    documents_free(documents);
    Document *document = add_document(
        (Recipe){*request, sketch, .title = path_title(sketch),
                 .caption = text_copy("Mend it in your editor. It runs as soon as it is saved.")},
        documents);
    return make_page(document, request->error->message, NULL);
}

bool documents_export(const Request *request, Document *const *documents, size_t count)
{
    if (!documents[0]->recipe.slide)
        return export_write(request, exporter_of(documents[0]));
    const Exporter pages = {
        .open_scope = document_open_scope, .context = documents, .theme = "light", .pages = count};
    return export_check(request, &pages) && export_write(request, &pages);
}
