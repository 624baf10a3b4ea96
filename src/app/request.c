#include "app/request.h"

#include <float.h>

#include "base/quantity.h"
#include "platform/system.h"

/* Ordinary capacitors are within 10 % of their marking. */
#define USUAL_TOLERANCE 0.1

Request request_make(const Progress *progress, Error *error)
{
    return (Request){.times = {-INFINITY, INFINITY},
                     .tolerance = USUAL_TOLERANCE,
                     .progress = progress,
                     .error = error};
}

bool request_overrides(const Request *request, const char *key)
{
    for (size_t i = 0; i < request->overrides.count; i++)
        if (slice_starts(slice_of(request->overrides.items[i].key.text), key))
            return true;
    return false;
}

bool request_has_times(const Request *request)
{
    return isfinite(request->times.min) || isfinite(request->times.max);
}

bool request_times_in_run(const Request *request, Scenario *scenario, Range *times)
{
    const double from = isfinite(request->times.min) ? request->times.min : 0;
    const double to = request->times.max;
    if (from < 0 || to <= 0)
        return FAIL(request->error,
                    "a run begins at time 0; give --from and --to as times after that");
    if (isfinite(to) && to > scenario->duration && !scenario->duration_given) {
        if (to > lesser(SOURCE_PERIOD_LIMIT * scenario_period(scenario), TIME_RANGE.max))
            return FAIL(request->error,
                        "--to is past the limit of %g periods or %g s; choose an earlier time",
                        SOURCE_PERIOD_LIMIT, TIME_RANGE.max);
        scenario->duration = to;
    }

    const double end = scenario->duration;
    if (from >= end || (isfinite(to) && to > end * (1 + 4 * DBL_EPSILON)))
        return FAIL(request->error,
                    "--%s is not within the run, which ends at %s; give a longer --duration",
                    from >= end ? "from" : "to", quantity_brief(end, UNIT_SECOND).text);
    *times = (Range){from, lesser(end, to)};
    return true;
}

bool request_spares(const Request *request, const char *input)
{
    for (size_t i = 0; input && i < request->exports.count; i++)
        if (system_same_file(request->exports.items[i], input))
            return FAIL(request->error,
                        "%s: this is an input, which is never written over; choose another name",
                        request->exports.items[i]);
    return true;
}
