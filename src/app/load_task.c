#include "app/load_task.h"
#include "scenario/deck.h"

static bool has_analog_channel(const Capture *capture)
{
    for (size_t i = 0; i < capture->channels.count; i++)
        if (capture->channels.items[i].kind == CHANNEL_ANALOG)
            return true;
    return false;
}

static bool open_dropped(LoadTask *task, const Request *request)
{
    LoadOrder *order = &task->order;
    LoadedFile file;
    bool fine = load_file(request, order->dropped, &file);
    order->keeps_changes = fine && order->recipe.edited && has_analog_channel(&file.capture);
    if (order->keeps_changes) {
        names_add(&order->recipe.captures, text_copy(order->dropped));
        fine = documents_cook(&order->recipe, NULL, &task->loaded);
    } else if (fine) {
        fine = documents_make(request, &file, &task->loaded);
    }
    loaded_free(&file);
    return fine;
}

void load_task_run(void *context)
{
    LoadTask *task = context;
    LoadOrder *order = &task->order;
    Request *request = &order->recipe.request;
    request->progress = &task->progress;
    request->error = &task->error;
    request->exports.count = 0;
    request->is_interactive = true;

    const Request own = *request;
    const bool is_one_slide = order->recipe.edited && !deck_recognise(order->recipe.edited);
    const char *name = order->kind == LOAD_DROPPED ? order->dropped : order->recipe.file;
    char *path = name && (order->kind == LOAD_NEW || order->kind == LOAD_DROPPED) &&
                         order->recipe.captures.count == 0
                     ? text_copy(name)
                     : NULL;
    task->done = order->kind == LOAD_DROPPED ? open_dropped(task, &own)
                                             : documents_cook(&order->recipe, NULL, &task->loaded);
    if (task->loaded.count == 1 && task->loaded.items[0]->comparison)
        file_comparison_list(task->loaded.items[0]->comparison, &task->channels, &task->sheets);
    task->is_deck = task->done && task->loaded.items[0]->recipe.slide &&
                    (!is_one_slide || order->kind == LOAD_DROPPED);
    if (!task->done && path)
        task->done = documents_of_broken_sketch(&own, path, &task->loaded);
    free(path);
}

void load_order_free(LoadOrder *order)
{
    recipe_free(&order->recipe);
    free(order->dropped);
    order->dropped = NULL;
}

void load_task_free(LoadTask *task)
{
    load_order_free(&task->order);
    documents_free(&task->loaded);
    names_free(&task->channels);
    names_free(&task->sheets);
}
