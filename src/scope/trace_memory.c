#include "scope/trace_memory.h"

#define HALF_LIFE 2.0 /* seconds */

/* The pin's, or the output's. NULL if there is none. */
static const Plot *find_plot(const Scene *scene, bool logic)
{
    for (const Plot *plot = scene->plots; logic && plot < scene->plots + scene->plot_count; plot++)
        if (plot->style == PLOT_LOGIC)
            return plot;
    return logic ? NULL : scene_main_plot(scene);
}

/* A triggered frame lies about its trigger, and any other is simply the screen. */
static double left_of(const Frame *frame)
{
    return frame->zero != 0 ? frame->from - frame->zero : 0;
}

void trace_memory_clear(TraceMemory *trace_memory)
{
    trace_memory->frame = (Frame){0};
}

void trace_memory_persist(TraceMemory *trace_memory, double seconds, Scene *scene)
{
    const Frame *frame = &scene->frame;
    const bool moved =
        frame->span != trace_memory->frame.span || frame->columns != trace_memory->frame.columns ||
        fabs(left_of(frame) - left_of(&trace_memory->frame)) > frame_column_time(frame) / 2;
    const bool turns = (trace_memory->age += seconds) > HALF_LIFE;
    const Plot *plots[TRACE_MEMORY_PLOTS] = {find_plot(scene, true), find_plot(scene, false)};
    trace_memory->frame = *frame;
    trace_memory->half ^= turns;
    trace_memory->age = turns ? 0 : trace_memory->age;
    for (size_t k = 0; k < TRACE_MEMORY_PLOTS; k++) {
        Column *now = trace_memory->halves[trace_memory->half][k];
        Column *before = trace_memory->halves[!trace_memory->half][k];
        for (size_t i = 0; plots[k] && i < frame->columns; i++) {
            now[i].range = range_union(moved || turns ? RANGE_EMPTY : now[i].range,
                                       plots[k]->columns[i].range);
            before[i].range = moved ? RANGE_EMPTY : before[i].range;
            trace_memory->envelope[k][i].range = range_union(now[i].range, before[i].range);
        }
        if (plots[k] && scene->plot_count < SCENE_PLOT_LIMIT)
            scene->plots[scene->plot_count++] = (Plot){{""},
                                                       plots[k]->ink,
                                                       PLOT_GHOST,
                                                       plots[k]->lane,
                                                       .columns = trace_memory->envelope[k]};
    }
}

void trace_memory_freeze(FrozenTrace *frozen, const Scene *scene)
{
    const Plot *plot = scene_main_plot(scene);
    frozen->is_kept = plot != NULL;
    frozen->frame = scene->frame;
    if (plot)
        memcpy(frozen->columns, plot->columns, scene->frame.columns * sizeof *plot->columns);
}

void trace_memory_add_frozen(FrozenTrace *frozen, const char *name, Scene *scene)
{
    const Frame *frame = &scene->frame;
    const Frame *own = &frozen->frame;
    const double shift = frame->zero != 0 && own->zero != 0 ? left_of(frame) - left_of(own) : 0;
    const double ratio = frame_column_time(frame) / frame_column_time(own);
    Lane *lane = &scene->lanes[scene_main_lane(scene)];
    for (size_t i = 0; i < frame->columns; i++) {
        const double first = shift / frame_column_time(own) + (double)i * ratio;
        const size_t end = (size_t)clamp(ceil(first + ratio - 1e-3), 0, (double)own->columns);
        Range range = RANGE_EMPTY;
        for (size_t k = (size_t)clamp(floor(first + 1e-3), 0, (double)end); k < end; k++)
            range = range_union(range, frozen->columns[k].range);
        frozen->shown[i].range = range;
        lane->content = range_union(lane->content, range);
    }
    const bool has_grey = scene->plot_count > 1 &&
                          (scene->plots[0].ink == INK_MUTED || scene->plots[1].ink == INK_MUTED);
    const size_t kept = fewer(scene->plot_count, SCENE_PLOT_LIMIT - 1);
    scene->plots[kept] = (Plot){label_format("%s", name), has_grey ? INK_FOURTH : INK_MUTED,
                                PLOT_PALE, scene_main_lane(scene), .columns = frozen->shown};
    scene->plot_count = kept + 1;
}
