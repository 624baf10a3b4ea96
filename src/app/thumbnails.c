#include "app/thumbnails.h"

#include "app/document.h"
#include "scope/scope.h"

static bool is_wanted(void *context, UNUSED const char *activity, UNUSED double done)
{
    return !((Thumbnails *)context)->is_stopping;
}

/* Lanes lie one above the other, as on the screen. */
static void shrink_plot(const Scene *scene, const Plot *plot, Range *trace)
{
    double above = 0;
    double total = 0;
    for (size_t i = 0; i < scene->lane_count; i++) {
        above += i < plot->lane ? scene->lanes[i].weight : 0;
        total += scene->lanes[i].weight;
    }
    const Lane *lane = &scene->lanes[plot->lane];
    for (size_t i = 0; i < scene->frame.columns; i++) {
        const Range range = plot->columns[i].range;
        const double ends[] = {range.min, range.max};
        for (size_t k = 0; k < COUNT_OF(ends) && !range_is_empty(range); k++) {
            const double value = plot->style == PLOT_LOGIC
                                     ? plot->levels.min + ends[k] * range_width(plot->levels)
                                     : ends[k];
            const double down = clamp((lane->shown.max - value) / range_width(lane->shown), 0, 1);
            range_include(&trace[i * THUMBNAIL_COLUMNS / scene->frame.columns],
                          (above + down * lane->weight) / total);
        }
    }
}

static void make_thumbnail(Thumbnails *thumbnails, const cJSON *slide, Thumbnail *thumbnail)
{
    const Size size = {640, 360};
    const Progress progress = {is_wanted, thumbnails};
    Error error;
    Documents documents = {0};
    Recipe recipe = {request_make(&progress, &error), text_copy(thumbnails->deck_path),
                     .edited = cJSON_CreateArray()};
    cJSON_AddItemToArray(recipe.edited, cJSON_Duplicate(slide, true));
    for (size_t i = 0; i < THUMBNAIL_COLUMNS; i++)
        thumbnail->traces[0][i] = thumbnail->traces[1][i] = RANGE_EMPTY;
    if (documents_cook(&recipe, NULL, &documents)) {
        Scope scope = document_open_scope(documents.items[0], false);
        const Scene *scene = &scope.scene;
        if (scope_finish(&scope, size.width, size.height, &progress, &error) &&
            scene_main_plot(scene)) {
            shrink_plot(scene, &scene->plots[0], thumbnail->traces[0]);
            shrink_plot(scene, scene_main_plot(scene), thumbnail->traces[1]);
        }
        scope_close(&scope);
    }
    documents_free(&documents);
    thumbnail->is_ready = true;
}

static void make_all(void *context)
{
    Thumbnails *thumbnails = context;
    const size_t count = (size_t)cJSON_GetArraySize(thumbnails->slides);
    for (size_t made = 0; made < count && !thumbnails->is_stopping; made++) {
        size_t next = thumbnails->first_wanted;
        while (thumbnails->items[next].is_ready)
            next = (next + 1) % count;
        make_thumbnail(thumbnails, cJSON_GetArrayItem(thumbnails->slides, (int)next),
                       &thumbnails->items[next]);
    }
}

void thumbnails_start(Thumbnails *thumbnails, cJSON *slides, const char *deck_path)
{
    thumbnails_free(thumbnails);
    thumbnails->items = memory_allocate((size_t)cJSON_GetArraySize(slides), sizeof(Thumbnail));
    thumbnails->slides = slides;
    thumbnails->deck_path = text_copy(deck_path);
    thumbnails->task = system_start_task(make_all, thumbnails);
}

void thumbnails_free(Thumbnails *thumbnails)
{
    thumbnails->is_stopping = true;
    if (thumbnails->task)
        system_finish_task(thumbnails->task);
    free(thumbnails->items);
    free(thumbnails->deck_path);
    cJSON_Delete(thumbnails->slides);
    *thumbnails = (Thumbnails){0};
}
