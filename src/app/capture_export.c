#include "app/capture_export.h"

#include "base/path.h"
#include "base/quantity.h"
#include "formats/export/capture_csv.h"
#include "formats/pick.h"
#include "scope/scope.h"
#include "scope/timebase.h"
#include "scope/views/capture.h"

enum { CSV_CHANNEL_LIMIT = 500 };

static bool choose_channels(const Capture *capture, const Words *wanted, CaptureExport *selection,
                            Error *error)
{
    const size_t count = wanted->count > 0 ? wanted->count : capture->channels.count;
    for (size_t i = 0; i < count; i++) {
        const Channel *channel = capture->channels.items + (wanted->count > 0 ? 0 : i);
        if (wanted->count > 0 && !capture_pick(capture, wanted->items[i], &channel, error))
            return false;
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers */
        if (!ARRAY_PUSH(&selection->channels, channel))
            return FAIL_MEMORY(error);
    }
    return true;
}

static Range times_recorded(const CaptureExport *selection)
{
    Range times = RANGE_EMPTY;
    for (size_t i = 0; i < selection->channels.count; i++)
        times = range_union(times, channel_times(selection->channels.items[i]));
    return times;
}

static bool write_csv(const void *context, FILE *file, Error *error)
{
    const CaptureExport *selection = context;
    if (selection->channels.count > CSV_CHANNEL_LIMIT)
        return FAIL(error, "%zu channels are over the limit of %d; choose some with --channel",
                    selection->channels.count, CSV_CHANNEL_LIMIT);
    return export_capture_csv(selection->channels.items, selection->channels.count,
                              selection->times, selection->request->progress, file, error);
}

static Scope open_scope(const void *context, bool interactive)
{
    const CaptureExport *selection = context;
    /* Unless they were asked for, logic lines that never move are not worth a lane. */
    const bool all = selection->request->channels.count > 0;
    const Channel **shown = memory_allocate(selection->channels.count, sizeof(const Channel *));
    size_t count = 0;
    for (size_t i = 0; i < selection->channels.count; i++) {
        const Channel *channel = selection->channels.items[i];
        if (all || (!channel->is_other_name &&
                    (channel->kind == CHANNEL_ANALOG || channel_edge_count(channel) > 0)))
            shown[count++] = channel;
    }
    Scope scope =
        scope_open(count > 0 ? capture_view_open(selection->title, shown, count)
                             : capture_view_open(selection->title, selection->channels.items,
                                                 selection->channels.count),
                   interactive);
    free(shown);
    const Range times = range_overlap(selection->times, scope.view->known);
    if (range_width(times) > 0)
        timebase_show(&scope, times);
    return scope;
}

bool capture_export_make(const Request *request, const LoadedFile *loaded, CaptureExport *selection)
{
    static const ExportFormat formats[] = {{".csv", .write = write_csv}};
    *selection = (CaptureExport){
        .request = request,
        .title = path_title(loaded->path),
        .times = request->times,
        .exporter = {formats, COUNT_OF(formats), open_scope, .context = selection},
    };
    if (!choose_channels(&loaded->capture, &request->channels, selection, request->error))
        return FAIL_AT(request->error, "%s", loaded->path);
    const Range recorded = times_recorded(selection);
    if (!range_is_empty(recorded) && range_is_empty(range_overlap(recorded, selection->times)))
        return FAIL(request->error, "%s: it runs from %s to %s; give --from and --to within that",
                    loaded->path, quantity_brief(recorded.min, UNIT_SECOND).text,
                    quantity_brief(recorded.max, UNIT_SECOND).text);
    return export_check(request, &selection->exporter);
}

void capture_export_free(CaptureExport *selection)
{
    free(selection->title);
    free(selection->channels.items);
}
