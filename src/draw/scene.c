#include "draw/scene.h"

#include <assert.h>

#include "base/preferred.h"
#include "base/quantity.h"
#include "draw/canvas.h"

double frame_division(const Frame *frame)
{
    return preferred_up_125(0.8 * frame->span / SCENE_DIVISIONS);
}

Schematic schematic_of(const Circuit *circuit)
{
    const size_t count = circuit->stage_count;
    Schematic schematic = {count > 0 ? SCHEMATIC_FILTER : SCHEMATIC_NONE, count,
                           .load = circuit->load};
    for (size_t i = 0; i < fewer(count, SCENE_STAGE_LIMIT); i++)
        schematic.stages[i] = circuit->stages[i + 1 < SCENE_STAGE_LIMIT ? i : count - 1];
    if (count > SCENE_STAGE_LIMIT)
        schematic.state = label_format("%zu stages", count);
    return schematic;
}

void scene_add_readout(Scene *scene, const char *name, Label value, Ink ink)
{
    assert(scene->readout_count < SCENE_READOUT_LIMIT);
    scene->readouts[scene->readout_count++] =
        (Readout){label_format("%s", name), canvas_number(value), ink};
}

size_t scene_main_lane(const Scene *scene)
{
    for (size_t lane = scene->lane_count; lane-- > 0;)
        if (!range_is_empty(scene->lanes[lane].focus))
            return lane;
    return 0;
}

/* The last is the one in front. */
const Plot *scene_main_plot(const Scene *scene)
{
    const Plot *found = NULL;
    for (const Plot *plot = scene->plots; plot < scene->plots + scene->plot_count; plot++)
        if (plot->lane == scene_main_lane(scene) &&
            (plot->style == PLOT_WAVE ||
             (plot->style == PLOT_THIN && (!found || found->style != PLOT_WAVE))))
            found = plot;
    return found;
}

Label scene_scales(const Scene *scene)
{
    const Label time = quantity_brief(frame_division(&scene->frame), UNIT_SECOND);
    if (scene->lane_count == 0)
        return (Label){""};
    if (!axis_is_time(&scene->lanes[0].axis))
        return scene->lanes[0].axis.name.text[0]
                   ? label_format("against %.80s", scene->lanes[0].axis.name.text)
                   : (Label){""};
    const Lane *scaled = NULL;
    size_t count = 0;
    for (const Lane *lane = scene->lanes; lane < scene->lanes + scene->lane_count; lane++) {
        if (!range_is_empty(lane->focus)) {
            scaled = lane;
            count++;
        }
    }
    if (count != 1)
        return label_format("%s/div", time.text);
    return label_format("%s/div, %s/div",
                        quantity_brief_symbol(scaled->division, scaled->unit.text).text, time.text);
}

char *scene_in_words(const Scene *scene)
{
    const char *state = scene->alert ? scene->alert : scene->status.text;
    if (scene->blank)
        state = "blank";
    const bool has_cursors =
        scene->cursors.shown[CURSORS_TIME] || scene->cursors.shown[CURSORS_VALUE];
    Error measured = {""};
    for (const Readout *readout = scene->readouts; readout < scene->readouts + scene->readout_count;
         readout++)
        if (has_cursors && readout->ink == INK_FOURTH)
            error_append(&measured, ", %s %s", readout->name.text, readout->value.text);
    const Label scales = scene_scales(scene);
    return text_format("%s%s%s \u2014 %s%s%s%s", scene->counter.text,
                       scene->counter.text[0] ? ": " : "", scene->title, scales.text,
                       measured.message, *state && scales.text[0] ? ", " : "", state);
}

/* FNV-1a, a word at a time, with a shift to bring the high bits back down. */
static void mix(uint64_t *digest, uint64_t word)
{
    *digest = (*digest ^ word) * UINT64_C(0x100000001b3);
    *digest ^= *digest >> 32;
}

static void mix_text(uint64_t *digest, const char *text)
{
    for (; text && *text; text++)
        mix(digest, (unsigned char)*text);
    mix(digest, 0);
}

static void mix_number(uint64_t *digest, double value)
{
    uint64_t bits;
    value += 0.0; /* minus zero is zero */
    memcpy(&bits, &value, sizeof bits);
    mix(digest, bits);
}

/* To a small fraction of a pixel, so that rounding in a periodic wave does not count as change. */
static void mix_range(uint64_t *digest, Range range, const Lane *lane)
{
    const double grain = range_width(lane->shown) / 8191;
    mix_number(digest, round(range.min / grain));
    mix_number(digest, round(range.max / grain));
}

static void mix_panel(uint64_t *digest, const Panel *panel)
{
    const Schematic *schematic = &panel->schematic;
    mix(digest, panel->shown);
    if (!panel->shown)
        return;
    mix(digest, schematic->is_instant && schematic->high);
    mix_text(digest, schematic->state.text);
    mix_number(digest, schematic->turns);
    mix_number(digest, schematic->load);
    for (size_t i = 0; i < SCENE_STAGE_LIMIT; i++) {
        mix_number(digest, round(1021 * schematic->charges[i]) + schematic->trends[i] / 4.0);
        mix_text(digest, stage_label(&schematic->stages[i]).text);
    }
    for (size_t i = 0; i < panel->slider_count; i++)
        mix_text(digest, panel->sliders[i].value.text);
}

static void mix_cursors(uint64_t *digest, const Cursors *cursors)
{
    mix(digest, cursors->chosen);
    for (size_t pair = 0; pair < CURSOR_PAIRS; pair++)
        for (size_t i = 0; i < 2; i++)
            mix_number(digest, cursors->shown[pair] ? cursors->places[pair][i] : -1);
}

static void mix_widget(uint64_t *digest, const Widget *widget)
{
    const bool flags[] = {widget->is_on,      widget->is_hot,
                          widget->is_focused, widget->is_disabled,
                          widget->is_editing, widget->thumbnail && widget->thumbnail->is_ready};
    mix_text(digest, widget->text);
    mix_text(digest, widget->aside.text);
    mix(digest, widget->caret);
    mix_number(digest, widget->box.x);
    mix_number(digest, widget->box.y);
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        mix(digest, flags[i]);
}

uint64_t scene_digest(const Scene *scene)
{
    const Frame *frame = &scene->frame;
    uint64_t digest = UINT64_C(0xcbf29ce484222325);
    if (scene->blank)
        return digest;
    mix_text(&digest, scene->title);
    mix_text(&digest, scene->alert);
    mix_text(&digest, scene->counter.text);
    mix_panel(&digest, &scene->panel);
    mix_cursors(&digest, &scene->cursors);
    mix_number(&digest, scene->beam.shown ? scene->beam.time : 0);
    mix_text(&digest, scene->caption);
    mix_text(&digest, scene->status.text);
    mix_text(&digest, scene->page.text);
    mix(&digest, (uintptr_t)scene->page.picture);
    mix_number(&digest, scene->trigger.shown ? scene->trigger.value : INFINITY);
    for (size_t i = 0; scene->widgets && i < scene->widgets->count; i++)
        mix_widget(&digest, &scene->widgets->items[i]);
    mix_number(&digest, frame->span);
    mix_number(&digest, round((frame->from - frame->zero) / frame_column_time(frame)));
    for (size_t i = 0; i < scene->readout_count; i++)
        mix_text(&digest, scene->readouts[i].value.text);
    for (size_t i = 0; i < scene->lane_count; i++) {
        mix_number(&digest, scene->lanes[i].shown.min);
        mix_number(&digest, scene->lanes[i].shown.max);
        mix_text(&digest, scene->lanes[i].note.text);
        mix(&digest, scene->lanes[i].origin != 0);
    }
    if (scene->marks.kind)
        mix_range(&digest, scene->marks.band, &scene->lanes[scene->marks.lane]);
    for (size_t i = 0; i < scene->plot_count; i++) {
        const Plot *plot = &scene->plots[i];
        for (size_t column = 0; column < frame->columns; column++)
            mix_range(&digest, plot->columns[column].range, &scene->lanes[plot->lane]);
    }
    return digest;
}
