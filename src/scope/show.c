#include "scope/show.h"

#include <stdlib.h>

#include "avr/build/sketch.h"
#include "scope/controls/keys.h"

#define WATCH_TIME 0.2 /* seconds */

void exhibits_add(Exhibits *exhibits, Exhibit *exhibit)
{
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers */
    ARRAY_APPEND(exhibits, exhibit);
}

void exhibits_free(Exhibits *exhibits)
{
    for (size_t i = 0; i < exhibits->count; i++)
        exhibits->items[i]->free(exhibits->items[i]);
    free(exhibits->items);
    *exhibits = (Exhibits){0};
}

uint64_t exhibit_stamp(const Exhibit *exhibit)
{
    const Scenario *scenario = exhibit->scenario;
    uint64_t stamp = scenario && scenario->firmware ? sketch_stamp(scenario->source_path) : 0;
    for (size_t i = 0; i < exhibit->files.count; i++)
        stamp = 31 * stamp + system_file_stamp(exhibit->files.items[i]);
    return stamp;
}

static void open_scope(Show *show, size_t index)
{
    Exhibit *exhibit = show->exhibits.items[show->current = index];
    show->scope = exhibit->open(exhibit, true);
    show->drag.kind = DRAG_NONE;
    show->alert.message[0] = '\0';
    show->typing = false;
}

void show_open(Show *show, Exhibits *exhibits, size_t first, bool (*load)(Errand *errand))
{
    *show = (Show){.exhibits = *exhibits, .load = load, .size = SIZE_USUAL};
    *exhibits = (Exhibits){0};
    open_scope(show, first);
}

static void end_errand(Show *show)
{
    system_finish_task(show->task);
    show->task = NULL;
    free(show->errand.dropped);
    show->errand.dropped = NULL;
}

void show_close(Show *show)
{
    show->gives_up = true;
    if (show->task)
        end_errand(show);
    scope_close(&show->scope);
    exhibits_free(&show->errand.loaded);
    exhibits_free(&show->exhibits);
    names_free(&show->dropped);
}

void show_step(Show *show, int steps)
{
    const size_t index =
        (size_t)clamp((double)show->current + steps, 0, (double)show->exhibits.count - 1);
    if (index == show->current)
        return;
    scope_close(&show->scope);
    open_scope(show, index);
}

void show_drop(Show *show, const char *path)
{
    names_add(&show->dropped, text_copy(path));
}

static bool goes_on(void *context, const char *activity, double done)
{
    (void)activity;
    (void)done;
    return !((Show *)context)->gives_up;
}

static void run_errand(void *context)
{
    Show *show = context;
    show->errand.done = show->load(&show->errand);
}

static void begin_errand(Show *show, char *dropped)
{
    show->errand = (Errand){show->exhibits.items[show->current], .progress = {goes_on, show}};
    show->errand.dropped = dropped;
    show->task = system_start_task(run_errand, show);
}

/* A dropped file comes after the exhibit that it was dropped on, so that there is a way back. */
static void take_loaded(Show *show, bool was_dropped)
{
    Errand *errand = &show->errand;
    const uint64_t stamp = errand->current->stamp;
    Exhibits all = {0};
    size_t shown = errand->replaces_all && was_dropped ? 0 : show->current;
    scope_close(&show->scope);
    for (size_t i = 0; i < show->exhibits.count; i++) {
        Exhibit *old = show->exhibits.items[i];
        const bool is_it = old == errand->current;
        if (errand->replaces_all || (is_it && !was_dropped))
            old->free(old);
        else
            exhibits_add(&all, old);
        shown = is_it && was_dropped ? all.count : shown;
        for (size_t k = 0; is_it && k < errand->loaded.count; k++)
            exhibits_add(&all, errand->loaded.items[k]);
    }
    free(show->exhibits.items);
    free(errand->loaded.items);
    errand->loaded = (Exhibits){0};
    show->exhibits = all;
    if (!all.items)
        memory_exhausted();
    open_scope(show, fewer(shown, all.count - 1));
    if (!was_dropped) /* so that an edit made during the loading is not missed */
        all.items[show->current]->stamp = stamp;
    scope_notify(&show->scope, label_format(was_dropped ? "opened" : "reloaded"));
    if (all.items[show->current]->warnings.count > 0)
        error_set(&show->alert, "%s", all.items[show->current]->warnings.items[0]);
}

/* An editor may take a moment to write a file, so a change has to stand still first. */
static void watch_files(Show *show, double seconds)
{
    Exhibit *exhibit = show->exhibits.items[show->current];
    if ((show->watch_left -= seconds) > 0)
        return;
    const uint64_t stamp = exhibit_stamp(exhibit);
    if (stamp != exhibit->stamp && stamp == show->last_stamp) {
        exhibit->stamp = stamp; /* a broken edit is tried just the once */
        begin_errand(show, NULL);
    }
    show->last_stamp = stamp;
    show->watch_left = WATCH_TIME;
}

static void run_errands(Show *show, double seconds)
{
    if (show->task && system_task_is_done(show->task)) {
        const bool was_dropped = show->errand.dropped;
        end_errand(show);
        if (show->errand.done)
            take_loaded(show, was_dropped);
        else
            show->alert = show->errand.error;
        exhibits_free(&show->errand.loaded);
    } else if (!show->task && show->dropped.count > 0) {
        begin_errand(show, show->dropped.items[0]);
        memmove(show->dropped.items, show->dropped.items + 1,
                --show->dropped.count * sizeof(char *));
    } else if (!show->task) {
        watch_files(show, seconds);
    }
}

bool show_is_sounding(const Show *show)
{
    const View *view = show->scope.view;
    return show->sound && !show->blank && show->scope.running && view->kind->listen &&
           view->settings.speed == 1;
}

const Scene *show_tick(Show *show, double seconds)
{
    Scene *scene = &show->scope.scene;
    if (show->load)
        run_errands(show, seconds);
    scope_tick(&show->scope, show->blank ? 0 : seconds, show->size.width, show->size.height);
    if (show->task)
        scene->status = label_format("loading");
    else if (show_is_sounding(show) && show->scope.notice_left <= 0)
        scene->status = label_format("%s \u266a", scene->status.text);
    if (show->exhibits.count > 1)
        scene->counter = label_format("%zu / %zu", show->current + 1, show->exhibits.count);
    scene->alert = show->alert.message[0] ? show->alert.message : NULL;
    scene->blank = show->blank;
    keys_describe(show, scene);
    return scene;
}
