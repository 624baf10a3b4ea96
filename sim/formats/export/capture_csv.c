#include "formats/export/capture_csv.h"

#include "base/text.h"

/* Channels that share a time column, and how far through them the writing is. */
typedef struct {
    const Channel *const *channels;
    size_t count;
    size_t *next; /* the sample, or for each digital channel the edge */
    double time;  /* of the row to come; NaN when there is none */
    double end;
    bool ends_hold; /* the row to come repeats a held value, at the time when it ends */
} Group;

void export_csv_heading(const char *name, const char *unit, FILE *file)
{
    const char first = name[strspn(name, " ")]; /* which might make it a spreadsheet's formula */
    char *text = text_format("%s%s%s%s%s", first && strchr("=+-@", first) ? "'" : "", name,
                             *unit ? " (" : "", unit, *unit ? ")" : "");
    const bool quoted = strpbrk(text, ",;\"");
    fputs(quoted ? "\"" : "", file);
    for (const char *at = text; *at; at++)
        fprintf(file, *at == '"' ? "\"%c" : "%c", *at);
    fputs(quoted ? "\"" : "", file);
    free(text);
}

static bool is_digital(const Group *group)
{
    return group->channels[0]->kind == CHANNEL_DIGITAL;
}

static void begin(Group *group, Range times)
{
    const Channel *first = group->channels[0];
    const Range own = channel_times(first);
    group->end = lesser(times.max, own.max);
    if (is_digital(group)) {
        group->time = greater(times.min, own.min);
    } else if (first->wave.held) {
        group->time = greater(times.min, own.min);
        group->next[0] = wave_count_before(&first->wave, nextafter(group->time, INFINITY)) - 1;
    } else {
        group->next[0] = wave_count_before(&first->wave, times.min);
        group->time =
            group->next[0] < first->wave.count ? wave_time(&first->wave, group->next[0]) : NAN;
    }
    if (group->time > group->end)
        group->time = NAN;
}

static void write_digital(Group *group, FILE *file)
{
    double soonest = group->time < group->end ? group->end : NAN;
    fprintf(file, "%.15g", group->time);
    for (size_t i = 0; i < group->count; i++) {
        const Trace *trace = &group->channels[i]->trace;
        size_t *next = &group->next[i];
        while (*next < trace->edges.count && trace->edges.items[*next] <= group->time)
            ++*next;
        fputs(trace_high_before(trace, *next) ? ",1" : ",0", file);
        if (*next < trace->edges.count)
            soonest = lesser(soonest, trace->edges.items[*next]);
    }
    group->time = soonest;
}

static void write_values(const Group *group, size_t sample, FILE *file)
{
    for (size_t i = 0; i < group->count; i++) {
        const double value = group->channels[i]->wave.values[sample];
        if (isnan(value))
            fputc(',', file);
        else
            fprintf(file, ",%.15g", value);
    }
}

static void write_sampled(Group *group, FILE *file)
{
    const Wave *axis = &group->channels[0]->wave;
    const size_t row = group->next[0]++;
    /* A start plus many steps leaves crumbs of rounding, which show most where the sum is small. */
    const double grain = axis->times ? 0 : pow(10, floor(log10(axis->step)) - 7);
    fprintf(file, "%.15g", grain > 0 ? round(group->time / grain) * grain + 0.0 : group->time);
    write_values(group, row, file);
    const bool more = row + 1 < axis->count && wave_time(axis, row + 1) <= group->end;
    group->time = more ? wave_time(axis, row + 1) : NAN;
}

/* Readers of a CSV join its rows with straight lines, so a held value gets a row at each end. */
static void write_held(Group *group, FILE *file)
{
    const Wave *axis = &group->channels[0]->wave;
    const size_t sample = group->next[0];
    const double next_change = sample + 1 < axis->count ? wave_time(axis, sample + 1) : INFINITY;
    fprintf(file, "%.15g", group->time);
    write_values(group, sample, file);
    if (group->ends_hold && next_change <= group->end)
        group->next[0]++;
    else if (group->time < group->end)
        group->time = lesser(next_change, group->end);
    else
        group->time = NAN;
    group->ends_hold = !group->ends_hold;
}

static void write_cells(Group *group, FILE *file)
{
    if (isnan(group->time)) {
        for (size_t i = 0; i < group->count; i++)
            fputc(',', file);
    } else if (is_digital(group)) {
        write_digital(group, file);
    } else if (group->channels[0]->wave.held) {
        write_held(group, file);
    } else {
        write_sampled(group, file);
    }
}

static bool write_rows(Group *groups, size_t count, const Progress *progress, FILE *file,
                       Error *error)
{
    for (size_t row = 0; !ferror(file); row++) {
        bool any = false;
        for (size_t i = 0; i < count; i++)
            any |= !isnan(groups[i].time);
        if (!any)
            break;
        for (Group *group = groups; group < groups + count; group++) {
            fputs(group > groups ? "," : "", file);
            write_cells(group, file);
        }
        fputc('\n', file);
        if (row % 4096 == 0 && !progress_report(progress, "writing", NAN, error))
            return false;
    }
    return true;
}

bool export_capture_csv(const Channel *const *channels, size_t count, Range times,
                        const Progress *progress, FILE *file, Error *error)
{
    Group *groups = memory_allocate(count, sizeof *groups);
    size_t *next = memory_allocate(count, sizeof *next);
    size_t group_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || !channels_share_times(channels[i - 1], channels[i])) {
            groups[group_count] = (Group){.channels = &channels[i], .next = &next[i]};
            begin(&groups[group_count++], times);
            fputs(i > 0 ? ",time (s)" : "time (s)", file);
        }
        groups[group_count - 1].count++;
        fputc(',', file);
        export_csv_heading(channels[i]->name, channels[i]->unit, file);
    }
    fputc('\n', file);
    const bool written = write_rows(groups, group_count, progress, file, error);
    free(next);
    free(groups);
    return written;
}
