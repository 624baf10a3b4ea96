#include "cli/conversion.h"

#include <stdlib.h>

#include "base/path.h"
#include "base/quantity.h"
#include "formats/export/capture_csv.h"
#include "formats/pick.h"
#include "scope/timebase.h"
#include "scope/views/capture.h"

enum { CSV_CHANNEL_LIMIT = 500 };

static bool choose_channels(const Capture *capture, const Words *wanted, Conversion *conversion,
                            Error *error)
{
    const size_t count = wanted->count > 0 ? wanted->count : capture->channels.count;
    for (size_t i = 0; i < count; i++) {
        const Channel *channel = capture->channels.items + (wanted->count > 0 ? 0 : i);
        if (wanted->count > 0 && !capture_pick(capture, wanted->items[i], &channel, error))
            return false;
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers */
        if (!ARRAY_PUSH(&conversion->channels, channel))
            return FAIL_MEMORY(error);
    }
    return true;
}

static Range times_recorded(const Conversion *conversion)
{
    Range times = RANGE_EMPTY;
    for (size_t i = 0; i < conversion->channels.count; i++)
        times = range_union(times, channel_times(conversion->channels.items[i]));
    return times;
}

static bool write_csv(const void *context, FILE *file, Error *error)
{
    const Conversion *conversion = context;
    if (conversion->channels.count > CSV_CHANNEL_LIMIT)
        return FAIL(error, "%zu channels are over the limit of %d; choose some with --channel",
                    conversion->channels.count, CSV_CHANNEL_LIMIT);
    return export_capture_csv(conversion->channels.items, conversion->channels.count,
                              conversion->times, conversion->job->progress, file, error);
}

Scope conversion_open_scope(const Conversion *conversion, bool interactive)
{
    /* Unless they were asked for, logic lines that never move are not worth a lane. */
    const bool all = conversion->job->options->channels.count > 0;
    const Channel **shown = memory_allocate(conversion->channels.count, sizeof(const Channel *));
    size_t count = 0;
    for (size_t i = 0; i < conversion->channels.count; i++) {
        const Channel *channel = conversion->channels.items[i];
        if (all || (!channel->is_other_name &&
                    (channel->kind == CHANNEL_ANALOG || channel_edge_count(channel) > 0)))
            shown[count++] = channel;
    }
    Scope scope =
        scope_open(count > 0 ? capture_view_open(conversion->title, shown, count)
                             : capture_view_open(conversion->title, conversion->channels.items,
                                                 conversion->channels.count),
                   interactive);
    free(shown);
    const Range times = range_overlap(conversion->times, scope.view->known);
    if (range_width(times) > 0)
        timebase_show(&scope, times);
    return scope;
}

static Scope open_for_picture(const void *context, size_t page)
{
    (void)page;
    return conversion_open_scope(context, false);
}

bool conversion_make(const Job *job, const LoadedFile *loaded, Conversion *conversion)
{
    static const FileKind kinds[] = {{".csv", .write = write_csv}};
    const Options *options = job->options;
    *conversion = (Conversion){
        .job = job,
        .title = path_title(loaded->path),
        .times = options_times(options),
        .offer = {kinds, COUNT_OF(kinds), open_for_picture, conversion, .inputs = {loaded->path}},
    };
    if (!choose_channels(&loaded->capture, &options->channels, conversion, job->error))
        return FAIL_AT(job->error, "%s", loaded->path);
    const Range recorded = times_recorded(conversion);
    if (!range_is_empty(recorded) && range_is_empty(range_overlap(recorded, conversion->times)))
        return FAIL(job->error, "%s: it runs from %s to %s; give --from and --to within that",
                    loaded->path, quantity_brief(recorded.min, UNIT_SECOND).text,
                    quantity_brief(recorded.max, UNIT_SECOND).text);
    return files_check(job, &conversion->offer);
}

void conversion_free(Conversion *conversion)
{
    free(conversion->title);
    free(conversion->channels.items);
}
