#include "draw/scene.h"

#include <assert.h>

#include "base/number.h"
#include "base/quantity.h"

double frame_division(const Frame *frame)
{
    return number_round_up_125(0.8 * frame->span / SCENE_DIVISIONS);
}

void scene_add_readout(Scene *scene, const char *name, Label value, Ink ink)
{
    assert(scene->readout_count < SCENE_READOUT_LIMIT);
    scene->readouts[scene->readout_count++] = (Readout){label_format("%s", name), value, ink};
}

Label scene_scales(const Scene *scene)
{
    const Label time = quantity_brief(frame_division(&scene->frame), UNIT_SECOND);
    if (scene->lane_count > 0 && !axis_is_time(&scene->lanes[0].axis))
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

uint64_t scene_digest(const Scene *scene)
{
    const Frame *frame = &scene->frame;
    uint64_t digest = UINT64_C(0xcbf29ce484222325);
    mix_text(&digest, scene->title);
    mix_text(&digest, scene->caption);
    mix_text(&digest, scene->status.text);
    mix_text(&digest, scene->hint.text);
    mix(&digest, scene->help != NULL);
    mix_number(&digest, frame->span);
    mix_number(&digest, round((frame->from - frame->zero) / frame_column_time(frame)));
    for (size_t i = 0; i < scene->readout_count; i++)
        mix_text(&digest, scene->readouts[i].value.text);
    for (size_t i = 0; i < scene->lane_count; i++) {
        mix_number(&digest, scene->lanes[i].shown.min);
        mix_number(&digest, scene->lanes[i].shown.max);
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
