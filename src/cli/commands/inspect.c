#include "app/capture_export.h"
#include "base/quantity.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "formats/pulses.h"

/* What is reported of one channel. */
typedef struct {
    const Channel *channel;
    Range times;
    WaveSummary summary;
    double rate; /* the mean, if the samples are uneven */
    Pulses pulses;
} ChannelFacts;

static ChannelFacts examine(const Channel *channel)
{
    ChannelFacts found = {.channel = channel,
                          .times = channel_times(channel),
                          .summary = {0, RANGE_EMPTY, NAN},
                          .rate = NAN};
    if (channel->wave.count > 0) {
        found.summary = wave_summarise(&channel->wave);
        found.rate = ((double)channel->wave.count - 1) /
                     (wave_time(&channel->wave, channel->wave.count - 1) - found.times.min);
    }
    found.pulses = pulses_find(channel, found.summary.range);
    return found;
}

static void add_edges(cJSON *object, const Channel *channel)
{
    const Numbers *edges = &channel->trace.edges;
    const size_t count = channel_edge_count(channel);
    json_add_number(object, "edges", (double)count);
    json_add_number(object, "first_edge", count > 0 ? edges->items[edges->count - count] : NAN);
    json_add_number(object, "last_edge", count > 0 ? edges->items[edges->count - 1] : NAN);
}

static cJSON *channel_json(const ChannelFacts *found)
{
    const Channel *channel = found->channel;
    const bool analog = channel->kind == CHANNEL_ANALOG;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name", channel->name);
    cJSON_AddStringToObject(object, "kind", analog ? "analog" : "digital");
    json_add_number(object, "from", found->times.min);
    json_add_number(object, "to", found->times.max);
    if (analog) {
        cJSON_AddStringToObject(object, "unit", channel->unit);
        json_add_number(object, "samples", (double)found->summary.usable);
        json_add_number(object, "rate", found->rate);
        cJSON_AddBoolToObject(object, "even", !channel->wave.times);
        json_add_number(object, "min", found->summary.range.min);
        json_add_number(object, "max", found->summary.range.max);
        json_add_number(object, "mean", found->summary.mean);
    } else {
        add_edges(object, channel);
    }
    if (found->pulses.levels.two_level) {
        json_add_number(object, "low", found->pulses.levels.volts.min);
        json_add_number(object, "high", found->pulses.levels.volts.max);
    }
    if (found->pulses.timing.is_regular) {
        cJSON *pwm = cJSON_AddObjectToObject(object, "pwm");
        json_add_number(pwm, "periods", (double)found->pulses.timing.count);
        json_add_number(pwm, "period", found->pulses.timing.period);
        json_add_number(pwm, "frequency", 1 / found->pulses.timing.period);
        json_add_number(pwm, "duty", found->pulses.timing.duty);
    }
    return object;
}

static Label value(const ChannelFacts *found, double number)
{
    return quantity_label_symbol(number, found->channel->unit, 4);
}

static Label seconds(double time)
{
    return quantity_label(time, UNIT_SECOND, 4);
}

static void print_channel(const ChannelFacts *found, size_t width)
{
    const Channel *channel = found->channel;
    const Pulses *pulses = &found->pulses;
    const size_t edges = channel_edge_count(channel);
    const int indent = (int)width + 2;
    terminal_print_cell("", 2);
    terminal_print_cell(channel->name, width);
    if (channel->kind == CHANNEL_ANALOG)
        printf("analog, %s to %s, mean %s\n%*s%zu samples at %s%s, from %s to %s\n",
               value(found, found->summary.range.min).text,
               value(found, found->summary.range.max).text, value(found, found->summary.mean).text,
               indent, "", found->summary.usable,
               channel->wave.times ? "uneven times, on average " : "",
               quantity_label_symbol(found->rate, "Sa/s", 4).text, seconds(found->times.min).text,
               seconds(found->times.max).text);
    else if (edges == 0)
        printf("digital, always %s\n",
               trace_high_before(&channel->trace, channel->trace.edges.count) ? "high" : "low");
    else
        printf("digital, %zu edge%s, recorded from %s to %s\n", edges, plural(edges),
               seconds(found->times.min).text, seconds(found->times.max).text);

    if (pulses->levels.two_level)
        printf("%*stwo levels, %s and %s\n", indent, "",
               value(found, pulses->levels.volts.min).text,
               value(found, pulses->levels.volts.max).text);
    if (pulses->timing.is_regular)
        printf("%*sPWM at %s: period %s, duty %s (medians of %zu period%s)\n", indent, "",
               quantity_label(1 / pulses->timing.period, UNIT_HERTZ, 4).text,
               seconds(pulses->timing.period).text, percent_label(pulses->timing.duty, 3).text,
               pulses->timing.count, plural(pulses->timing.count));
}

static void print_report(const LoadedFile *loaded, const CaptureExport *selection)
{
    const size_t count = selection->channels.count;
    size_t width = 0;
    for (size_t i = 0; i < count; i++)
        width = (size_t)clamp((double)text_width(selection->channels.items[i]->name) + 2,
                              (double)width, 40);
    terminal_print_cell(selection->title, 0);
    printf(": %s, %zu channel%s\n\n", loaded->capture.format, count, plural(count));
    for (size_t i = 0; i < count; i++) {
        const Channel part = channel_part(selection->channels.items[i], selection->times);
        const ChannelFacts found = examine(&part);
        print_channel(&found, width);
    }
}

static void print_json(const Job *job, const LoadedFile *loaded, const CaptureExport *selection)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "format", loaded->capture.format);
    cJSON *channels = cJSON_AddArrayToObject(root, "channels");
    for (size_t i = 0; i < selection->channels.count; i++) {
        const Channel part = channel_part(selection->channels.items[i], selection->times);
        const ChannelFacts found = examine(&part);
        cJSON_AddItemToArray(channels, channel_json(&found));
    }
    terminal_print_json(root, job->options, &loaded->capture.warnings);
}

static Status inspect(const Job *job)
{
    LoadedFile loaded;
    CaptureExport selection = {0};
    const bool done = load_capture(job->request, job->files[0], &loaded) &&
                      capture_export_make(job->request, &loaded, &selection) &&
                      export_write(job->request, &selection.exporter);
    if (done) {
        if (job->options->json)
            print_json(job, &loaded, &selection);
        else
            print_report(&loaded, &selection);
        terminal_warn(loaded.path, &loaded.capture.warnings);
    }
    capture_export_free(&selection);
    loaded_free(&loaded);
    return status_of(done);
}

const Command inspect_command = {
    .name = "inspect",
    .arguments = "FILE",
    .summary = "say what a scope's or logic analyser's file holds",
    .details =
        "Reports a capture's format and channels: their units, ranges and sample rates, and\n"
        "the period and duty of those that are PWM. Whatever had to be assumed is a warning.\n\n"
        "-o converts it to a clean .csv, or draws it as .png, .svg or .pdf.",
    .examples = "  sharkfin inspect capture.csv\n"
                "  sharkfin inspect lab.xlsx --sheet Discharge\n"
                "  sharkfin inspect serial.txt --time-unit ms --scale 5/1023\n"
                "  sharkfin inspect session.sr --channel D0 -o d0.csv",
    .groups =
        GROUP_READING | GROUP_TIMES | GROUP_CHANNELS | GROUP_JSON | GROUP_EXPORT | GROUP_PICTURE,
    .least_files = 1,
    .most_files = 1,
    .run = inspect,
};
