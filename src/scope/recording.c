#include "scope/recording.h"

#include <stdlib.h>

#include "base/quantity.h"
#include "formats/pulses.h"
#include "scope/columns.h"

typedef struct {
    const Channel *channel;
    Outline outline;
    Column columns[SCENE_COLUMN_LIMIT];
    Range whole, on_screen;
} Probe;

typedef struct {
    Subject subject;
    const char *title;
    Label caption;
    Probe probes[SCENE_LANE_LIMIT];
    size_t probe_count;
    const Probe *pulsing; /* the first that is PWM, or NULL */
    Trace pulses;         /* of that probe; the edges are ours if it is analog */
    TraceTiming timing;   /* of those on the screen */
    Frame frame;          /* that the columns are for */
    double mean;          /* of the first analog probe, across it */
} Recording;

static Ink ink_of(const Recording *recording, const Probe *probe)
{
    return (Ink)(INK_PIN + (probe - recording->probes) % (INK_COUNT - INK_PIN));
}

static bool is_analog(const Probe *probe)
{
    return probe->channel->kind == CHANNEL_ANALOG;
}

static const Probe *first_analog(const Recording *recording)
{
    for (size_t i = 0; i < recording->probe_count; i++)
        if (is_analog(&recording->probes[i]))
            return &recording->probes[i];
    return NULL;
}

static void fill_columns(Recording *recording, const Frame *frame)
{
    recording->frame = *frame;
    const Trace pulses = trace_part(&recording->pulses, frame->from, frame->from + frame->span);
    recording->timing = trace_timing(&pulses);
    for (Probe *probe = recording->probes; probe < recording->probes + recording->probe_count;
         probe++) {
        const Channel *channel = probe->channel;
        if (is_analog(probe))
            probe->on_screen = columns_of_wave(&probe->outline, frame, probe->columns);
        else
            columns_of_trace(&channel->trace, frame, probe->columns);
    }
    const Probe *first = first_analog(recording);
    if (first) {
        recording->mean =
            outline_mean(&first->outline, (Range){frame->from, frame->from + frame->span});
    }
}

/* Signals share a lane unless there are more than inks, or one would be a thin strip in it. */
static bool is_better_stacked(const Recording *recording)
{
    Range all = RANGE_EMPTY;
    double thinnest = INFINITY;
    size_t count = 0;
    for (const Probe *probe = recording->probes; probe < recording->probes + recording->probe_count;
         probe++) {
        if (is_analog(probe)) {
            count++;
            all = range_union(all, probe->whole);
            thinnest = lesser(thinnest, range_width(probe->whole));
        }
    }
    return count > INK_COUNT - INK_PIN || thinnest < 0.2 * range_width(all);
}

static size_t lane_for(const Probe *probe, Scene *scene)
{
    const Channel *channel = probe->channel;
    for (size_t i = 0; is_analog(probe) && !scene->stacked && i < scene->lane_count; i++)
        if (!scene->lanes[i].name.text[0] && strcmp(scene->lanes[i].unit.text, channel->unit) == 0)
            return i;
    Lane *lane = &scene->lanes[scene->lane_count];
    *lane = (Lane){.weight = 3,
                   .unit = label_format("%s", channel->unit),
                   .content = RANGE_EMPTY,
                   .focus = RANGE_EMPTY,
                   .fixed = true};
    if (!is_analog(probe)) {
        const char *dot = strrchr(channel->name, '.');
        lane->weight = 1;
        lane->name = label_format("%.60s", dot && dot[1]    ? dot + 1
                                           : *channel->name ? channel->name
                                                            : "?");
        text_make_printable(lane->name.text);
        lane->content = (Range){0, 1};
    }
    return scene->lane_count++;
}

static void add_plot(const Recording *recording, const Probe *probe, Scene *scene)
{
    Plot *plot = &scene->plots[scene->plot_count++];
    *plot = (Plot){.ink = ink_of(recording, probe),
                   .style = PLOT_LOGIC,
                   .lane = lane_for(probe, scene),
                   .columns = probe->columns,
                   .levels = {0, 1}};
    if (!is_analog(probe))
        return;
    Lane *lane = &scene->lanes[plot->lane];
    lane->content = range_union(lane->content, probe->whole);
    lane->focus = range_union(lane->focus,
                              range_is_empty(probe->on_screen) ? probe->whole : probe->on_screen);
    plot->name = label_format("%s", probe->channel->name);
    text_make_printable(plot->name.text);
    plot->style = PLOT_THIN;
}

static void add_readout(const Recording *recording, const Probe *probe, const char *what,
                        Label value, Scene *scene)
{
    Label name = label_format("%s, %s", what, probe->channel->name);
    text_make_printable(name.text);
    scene_add_readout(scene, recording->probe_count > 1 ? name.text : what, value,
                      ink_of(recording, probe));
}

static void add_readouts(const Recording *recording, Scene *scene)
{
    const Probe *first = first_analog(recording);
    const size_t room = SCENE_READOUT_LIMIT - (recording->pulsing ? 2 : 0);
    if (first)
        add_readout(recording, first, "Mean",
                    quantity_label_symbol(recording->mean, first->channel->unit, 3), scene);
    for (const Probe *probe = recording->probes; probe < recording->probes + recording->probe_count;
         probe++)
        if (is_analog(probe) && scene->readout_count < room)
            add_readout(
                recording, probe, "Pk\u2013pk",
                quantity_label_symbol(range_width(probe->on_screen), probe->channel->unit, 3),
                scene);
    if (recording->pulsing) {
        const TraceTiming *timing = &recording->timing;
        add_readout(recording, recording->pulsing, "Period",
                    quantity_label(timing->period, UNIT_SECOND, 3), scene);
        add_readout(recording, recording->pulsing, "Duty", percent_label(timing->duty, 3), scene);
    }
}

static bool describe(Subject *subject, const Display *display, Scene *scene)
{
    const ViewLayout layout = display->layout;
    Recording *recording = (Recording *)subject;
    if (!frames_are_equal(&recording->frame, &scene->frame))
        fill_columns(recording, &scene->frame);
    scene->title = recording->title;
    scene->caption = recording->caption.text[0] ? recording->caption.text : NULL;
    scene->stacked =
        layout == VIEW_LAYOUT_AUTO ? is_better_stacked(recording) : layout == VIEW_LAYOUT_STACKED;
    for (size_t i = 0; i < recording->probe_count; i++)
        add_plot(recording, &recording->probes[i], scene);
    add_readouts(recording, scene);
    return true;
}

static void recording_free(Subject *subject)
{
    Recording *recording = (Recording *)subject;
    for (size_t i = 0; i < recording->probe_count; i++)
        free(recording->probes[i].outline.blocks);
    if (recording->pulsing && is_analog(recording->pulsing))
        free(recording->pulses.edges.items);
    free(subject);
}

static void add_probe(Recording *recording, const Channel *channel)
{
    Probe *probe = &recording->probes[recording->probe_count++];
    Subject *subject = &recording->subject;
    probe->channel = channel;
    probe->outline = outline_make(&channel->wave);
    probe->whole = outline_between(&probe->outline, 0, channel->wave.count).range;
    subject->known = range_union(subject->known, channel_times(channel));
    if (recording->pulsing)
        return;
    const Pulses pulses = pulses_find(channel, probe->whole);
    if (!pulses.timing.is_regular)
        return;
    recording->pulsing = probe;
    recording->pulses = channel->trace;
    if (is_analog(probe) && !levels_trace(&channel->wave, pulses.levels.volts, &recording->pulses))
        memory_exhausted();
}

Subject *recording_open(const char *title, const Channel *const *channels, size_t count)
{
    static const SubjectKind kind = {.describe = describe, .free = recording_free};
    Recording *recording = NEW(Recording);
    recording->title = title;
    recording->subject.known = RANGE_EMPTY;
    for (size_t i = 0; i < fewer(count, SCENE_LANE_LIMIT); i++)
        add_probe(recording, channels[i]);
    if (count > SCENE_LANE_LIMIT)
        recording->caption = label_format("The first %d of %zu channels; --channel chooses others.",
                                          SCENE_LANE_LIMIT, count);
    recording->subject = subject_of_record(&kind, recording->subject.known);
    return &recording->subject;
}
