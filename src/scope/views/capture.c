#include "scope/views/capture.h"

#include "base/quantity.h"
#include "formats/pulses.h"
#include "scope/columns.h"
#include "scope/views/chart.h"

typedef struct {
    const Channel *channel;
    WaveIndex wave_index;
    Column columns[SCENE_COLUMN_LIMIT];
    Range whole, on_screen;
} Probe;

typedef struct {
    View view;
    const char *title;
    Label caption;
    Probe probes[SCENE_LANE_LIMIT];
    size_t probe_count;
    const Probe *pulsing; /* the first that is PWM, or NULL */
    Trace pulses;         /* of that probe; the edges are ours if it is analog */
    TraceTiming timing;   /* of those on the screen */
    Frame frame;          /* that the columns are for */
    double mean;          /* of the first analog probe, across it */
    Measures measures;    /* of the last analog probe, once they are asked for */
    Spectrum spectrum;    /* of the first two, likewise */
    SpectrumColumns spectrum_columns;
} CaptureView;

static Ink ink_of(const CaptureView *capture, const Probe *probe)
{
    return (Ink)(INK_PIN + (probe - capture->probes) % (INK_COUNT - INK_PIN));
}

static bool is_analog(const Probe *probe)
{
    return probe->channel->kind == CHANNEL_ANALOG;
}

static const Probe *first_analog(const CaptureView *capture)
{
    for (size_t i = 0; i < capture->probe_count; i++)
        if (is_analog(&capture->probes[i]))
            return &capture->probes[i];
    return NULL;
}

static void fill_columns(CaptureView *capture, const Frame *frame)
{
    capture->frame = *frame;
    capture->measures.known = false;
    spectrum_free(&capture->spectrum);
    capture->spectrum = (Spectrum){0};
    const Trace pulses = trace_part(&capture->pulses, frame->from, frame->from + frame->span);
    capture->timing = trace_timing(&pulses);
    for (Probe *probe = capture->probes; probe < capture->probes + capture->probe_count; probe++) {
        const Channel *channel = probe->channel;
        if (is_analog(probe))
            probe->on_screen = columns_of_wave(&probe->wave_index, frame, probe->columns);
        else
            columns_of_trace(&channel->trace, frame, probe->columns);
    }
    const Probe *first = first_analog(capture);
    if (first) {
        capture->mean =
            wave_index_mean(&first->wave_index, (Range){frame->from, frame->from + frame->span});
    }
}

/* Signals share a lane unless there are more than inks, or one would be a thin strip in it. */
static bool is_better_stacked(const CaptureView *capture)
{
    Range all = RANGE_EMPTY;
    double thinnest = INFINITY;
    size_t count = 0;
    for (const Probe *probe = capture->probes; probe < capture->probes + capture->probe_count;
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
        const char *name = dot && dot[1] ? dot + 1 : channel->name;
        lane->name = label_format("%.60s", *name ? name : "?");
        text_make_printable(lane->name.text);
        lane->content = (Range){0, 1};
    }
    return scene->lane_count++;
}

static void add_plot(const CaptureView *capture, const Probe *probe, Scene *scene)
{
    Plot *plot = &scene->plots[scene->plot_count++];
    *plot = (Plot){.ink = ink_of(capture, probe),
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

static void add_readout(const CaptureView *capture, const Probe *probe, const char *what,
                        Label value, Scene *scene)
{
    Label name = label_format("%s, %s", what, probe->channel->name);
    text_make_printable(name.text);
    scene_add_readout(scene, capture->probe_count > 1 ? name.text : what, value,
                      ink_of(capture, probe));
}

static void add_readouts(const CaptureView *capture, Scene *scene)
{
    const Probe *first = first_analog(capture);
    const size_t room = SCENE_READOUT_LIMIT - (capture->pulsing ? 2 : 0);
    if (first)
        add_readout(capture, first, "Mean",
                    quantity_label_symbol(capture->mean, first->channel->unit, 3), scene);
    for (const Probe *probe = capture->probes; probe < capture->probes + capture->probe_count;
         probe++)
        if (is_analog(probe) && scene->readout_count < room)
            add_readout(
                capture, probe, "Pk\u2013pk",
                quantity_label_symbol(range_width(probe->on_screen), probe->channel->unit, 3),
                scene);
    if (capture->pulsing) {
        const TraceTiming *timing = &capture->timing;
        add_readout(capture, capture->pulsing, "Period",
                    quantity_label(timing->period, UNIT_SECOND, 3), scene);
        add_readout(capture, capture->pulsing, "Duty", percent_label(timing->duty, 3), scene);
    }
}

static Range times_shown(const CaptureView *capture, const Probe *probe)
{
    const Frame *frame = &capture->frame;
    return range_overlap(channel_times(probe->channel),
                         (Range){frame->from, frame->from + frame->span});
}

static void measure(CaptureView *capture)
{
    const Probe *last = NULL;
    for (size_t i = 0; i < capture->probe_count; i++)
        last = is_analog(&capture->probes[i]) ? &capture->probes[i] : last;
    capture->measures = (Measures){true, last ? last->on_screen : RANGE_EMPTY, NAN, NAN, NAN};
    if (capture->pulsing) {
        capture->measures.frequency = 1 / capture->timing.period;
        capture->measures.duty = capture->timing.duty;
    }
    if (last) {
        const Wave part = wave_part(&last->channel->wave, times_shown(capture, last));
        capture->measures.rms = wave_rms(&part);
    }
}

/* One channel's lines stand in for a second's, which is missing, so that there are always two. */
static void add_spectrum(CaptureView *capture, Scene *scene)
{
    const Probe *probes[SAMPLED_COUNT] = {first_analog(capture), first_analog(capture)};
    for (size_t i = capture->probe_count; probes[0] && i-- > 0;)
        if (is_analog(&capture->probes[i]) && &capture->probes[i] != probes[0])
            probes[1] = &capture->probes[i];
    if (!probes[0] || scene->lane_count == SCENE_LANE_LIMIT)
        return;
    const Range times =
        range_overlap(times_shown(capture, probes[0]), times_shown(capture, probes[1]));
    if (!(range_width(times) > 0))
        return;
    for (Sampled which = 0; which < SAMPLED_COUNT; which++) {
        if (capture->spectrum.bins[which].count == 0) {
            spectrum_of_wave(&probes[which]->channel->wave, times, which, &capture->spectrum);
            capture->spectrum_columns.count = 0;
        }
    }
    capture->spectrum.bins[0].count = capture->spectrum.bins[1].count =
        fewer(capture->spectrum.bins[0].count, capture->spectrum.bins[1].count);
    chart_add_spectrum(&capture->spectrum, NULL, NULL, &capture->spectrum_columns, scene);
    for (Sampled which = 0; which < SAMPLED_COUNT; which++)
        scene->plots[scene->plot_count - SAMPLED_COUNT + which].ink =
            ink_of(capture, probes[which]);
}

static bool describe(View *view, const Display *display, Scene *scene)
{
    const ViewLayout layout = display->layout;
    CaptureView *capture = (CaptureView *)view;
    if (!frames_are_equal(&capture->frame, &scene->frame))
        fill_columns(capture, &scene->frame);
    scene->title = capture->title;
    scene->caption = capture->caption.text[0] ? capture->caption.text : NULL;
    scene->stacked =
        layout == VIEW_LAYOUT_AUTO ? is_better_stacked(capture) : layout == VIEW_LAYOUT_STACKED;
    for (size_t i = 0; i < capture->probe_count; i++)
        add_plot(capture, &capture->probes[i], scene);
    add_readouts(capture, scene);
    if (display->measurements && !capture->measures.known)
        measure(capture);
    scene->measures = capture->measures;
    if (display->extras.spectrum)
        add_spectrum(capture, scene);
    return true;
}

static void capture_view_free(View *view)
{
    CaptureView *capture = (CaptureView *)view;
    for (size_t i = 0; i < capture->probe_count; i++)
        free(capture->probes[i].wave_index.blocks);
    if (capture->pulsing && is_analog(capture->pulsing))
        free(capture->pulses.edges.items);
    spectrum_free(&capture->spectrum);
    free(view);
}

static void add_probe(CaptureView *capture, const Channel *channel)
{
    Probe *probe = &capture->probes[capture->probe_count++];
    View *view = &capture->view;
    probe->channel = channel;
    probe->wave_index = wave_index_make(&channel->wave);
    probe->whole = wave_index_between(&probe->wave_index, 0, channel->wave.count).range;
    view->known = range_union(view->known, channel_times(channel));
    if (capture->pulsing)
        return;
    const Pulses pulses = pulses_find(channel, probe->whole);
    if (!pulses.timing.is_regular)
        return;
    capture->pulsing = probe;
    capture->pulses = channel->trace;
    if (is_analog(probe) && !levels_trace(&channel->wave, pulses.levels.volts, &capture->pulses))
        memory_exhausted();
}

View *capture_view_open(const char *title, const Channel *const *channels, size_t count)
{
    static const ViewKind kind = {.describe = describe, .free = capture_view_free};
    CaptureView *capture = NEW(CaptureView);
    capture->title = title;
    capture->view.known = RANGE_EMPTY;
    for (size_t i = 0; i < fewer(count, SCENE_LANE_LIMIT); i++)
        add_probe(capture, channels[i]);
    if (count > SCENE_LANE_LIMIT)
        capture->caption = label_format("The first %d of %zu channels; --channel chooses others.",
                                        SCENE_LANE_LIMIT, count);
    capture->view = view_of_record(&kind, capture->view.known);
    return &capture->view;
}
