#include "scope/afterglow.h"

#define HALF_LIFE 2.0 /* seconds */

/* The last is the one in front. NULL if there is none. */
static const Plot *find_plot(const Scene *scene, bool logic)
{
    const Plot *found = NULL;
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++)
        if (logic ? plot->style == PLOT_LOGIC
                  : plot->lane == scene_main_lane(scene) &&
                        (plot->style == PLOT_WAVE ||
                         (plot->style == PLOT_THIN && (!found || found->style != PLOT_WAVE))))
            found = plot;
    return found;
}

/* A triggered frame lies about its trigger, and any other is simply the screen. */
static double left_of(const Frame *frame)
{
    return frame->zero != 0 ? frame->from - frame->zero : 0;
}

void afterglow_clear(Afterglow *afterglow)
{
    afterglow->frame = (Frame){0};
}

void afterglow_persist(Afterglow *afterglow, double seconds, Scene *scene)
{
    const Frame *frame = &scene->frame;
    const bool moved =
        frame->span != afterglow->frame.span || frame->columns != afterglow->frame.columns ||
        fabs(left_of(frame) - left_of(&afterglow->frame)) > frame_column_time(frame) / 2;
    const bool turns = (afterglow->age += seconds) > HALF_LIFE;
    const Plot *plots[AFTERGLOW_PLOTS] = {find_plot(scene, true), find_plot(scene, false)};
    afterglow->frame = *frame;
    afterglow->half ^= turns;
    afterglow->age = turns ? 0 : afterglow->age;
    for (size_t k = 0; k < AFTERGLOW_PLOTS; k++) {
        Column *now = afterglow->halves[afterglow->half][k];
        Column *before = afterglow->halves[!afterglow->half][k];
        for (size_t i = 0; plots[k] && i < frame->columns; i++) {
            now[i].range = range_union(moved || turns ? RANGE_EMPTY : now[i].range,
                                       plots[k]->columns[i].range);
            before[i].range = moved ? RANGE_EMPTY : before[i].range;
            afterglow->envelope[k][i].range = range_union(now[i].range, before[i].range);
        }
        if (plots[k] && scene->plot_count < SCENE_PLOT_LIMIT)
            scene->plots[scene->plot_count++] = (Plot){
                {""}, plots[k]->ink, PLOT_GHOST, plots[k]->lane, .columns = afterglow->envelope[k]};
    }
}

void afterglow_freeze(Afterglow *afterglow, const Scene *scene)
{
    const Plot *plot = find_plot(scene, false);
    afterglow->has_reference = plot != NULL;
    afterglow->reference_frame = scene->frame;
    if (plot)
        memcpy(afterglow->reference, plot->columns, scene->frame.columns * sizeof *plot->columns);
}

void afterglow_add_reference(Afterglow *afterglow, Scene *scene)
{
    const Frame *frame = &scene->frame;
    const Frame *own = &afterglow->reference_frame;
    const double shift = frame->zero != 0 && own->zero != 0 ? left_of(frame) - left_of(own) : 0;
    const double ratio = frame_column_time(frame) / frame_column_time(own);
    Lane *lane = &scene->lanes[scene_main_lane(scene)];
    for (size_t i = 0; i < frame->columns; i++) {
        const double first = shift / frame_column_time(own) + (double)i * ratio;
        const size_t end = (size_t)clamp(ceil(first + ratio - 1e-3), 0, (double)own->columns);
        Range range = RANGE_EMPTY;
        for (size_t k = (size_t)clamp(floor(first + 1e-3), 0, (double)end); k < end; k++)
            range = range_union(range, afterglow->reference[k].range);
        afterglow->reference_shown[i].range = range;
        lane->content = range_union(lane->content, range);
    }
    const bool has_grey = scene->plot_count > 1 &&
                          (scene->plots[0].ink == INK_MUTED || scene->plots[1].ink == INK_MUTED);
    /* It goes first, to lie behind the rest. */
    const size_t kept = fewer(scene->plot_count, SCENE_PLOT_LIMIT - 1);
    memmove(scene->plots + 1, scene->plots, kept * sizeof *scene->plots);
    scene->plots[0] = (Plot){{"reference"},
                             has_grey ? INK_FOURTH : INK_MUTED,
                             PLOT_PALE,
                             scene_main_lane(scene),
                             .columns = afterglow->reference_shown};
    scene->plot_count = kept + 1;
    scene->pulse.plot++;
}
