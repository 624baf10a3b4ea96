#include "scope/vertical.h"

#include "base/preferred.h"

enum { DIVISIONS = 6 };

static bool holds(Range shown, Range content)
{
    const double margin = 0.02 * range_width(shown);
    return content.min >= shown.min + margin && content.max <= shown.max - margin;
}

static Range padded(Range range, double share)
{
    const double padding = share * range_width(range);
    return (Range){range.min - padding, range.max + padding};
}

/* Content with some height to it, even if the signal is flat or absent. */
static Range roomy(Range content)
{
    if (range_is_empty(content))
        return (Range){0, 1};
    const double middle = range_middle(content);
    if (range_width(content) > 1e-7 * greater(fabs(middle), 1e-5))
        return content;
    const double half = fabs(middle) > 1e-9 ? 0.2 * fabs(middle) : 0.5;
    return (Range){middle - half, middle + half};
}

static Range centred(double middle, double division)
{
    const double centre = round(2 * middle / division) * division / 2;
    return (Range){centre - division * DIVISIONS / 2, centre + division * DIVISIONS / 2};
}

static void fit_to_division(Lane *lane, const Lane *last, Range content)
{
    const Range focus = roomy(lane->focus);
    const Range middle = {range_middle(focus), range_middle(focus)};
    const Range around_all = centred(range_middle(content), lane->division);
    const Range around_focus = centred(middle.min, lane->division);
    const bool last_will_do =
        last->division == lane->division &&
        (holds(around_focus, focus) ? holds(last->shown, focus)
                                    : holds(padded(last->shown, -0.4), middle));
    if (holds(around_all, content) && lane->fixed)
        lane->shown = around_all;
    else
        lane->shown = last_will_do ? last->shown : around_focus;
}

void vertical_fit(Lane *lane, const Lane *last, double division)
{
    Range content = roomy(lane->content);
    const double note_room = range_is_empty(lane->focus) ? 0.05 : 0.12;
    if (lane->note.text[0])
        content.max += (lane->weight < 2 ? 0.3 : note_room) * range_width(content);
    const bool zoomable = !range_is_empty(lane->focus);
    const bool tall = zoomable || (lane->ticked && lane->weight >= 2);
    if (zoomable && division > 0) {
        lane->division = division;
        fit_to_division(lane, last, content);
        return;
    }
    if (lane->fixed) {
        lane->shown = padded(content, tall ? 0.08 : 0.2);
        lane->shown.min -= zoomable ? 0.03 * range_width(content) : 0; /* for t1 and t2 */
    } else if (holds(last->shown, content) &&
               (lane->unfinished ||
                range_width(content) > (lane->origin != 0 ? 0.7 : 0.4) * range_width(last->shown)))
        lane->shown = last->shown;
    else
        lane->shown = padded(content, lane->origin != 0 ? 0.04 : 0.2);
    const bool two_levels = lane->fixed && !zoomable && !lane->ticked;
    lane->division = two_levels ? 0 : preferred_up_125(range_width(lane->shown) / (tall ? 8 : 4));
}

void vertical_show(Lane *lane, Range range)
{
    lane->shown = range;
    lane->division = preferred_up_125(range_width(range) / 8);
}

void vertical_zoom(Scope *scope, bool out)
{
    const Lane *lane = &scope->scene.lanes[scene_main_lane(&scope->scene)];
    if (scope->scene.lane_count == 0 || range_is_empty(lane->focus) || lane->division == 0)
        return;
    const double least = greater(1e-9, 1e-12 * fabs(range_middle(lane->shown)));
    scope->volts = clamp(preferred_next_125(scope->volts > 0 ? scope->volts : lane->division, out),
                         least, 1e15);
    if (!range_is_empty(scope->moved))
        scope->moved = centred(range_middle(scope->moved), scope->volts);
}

void vertical_move(Scope *scope, double share)
{
    const Lane *lane = &scope->scene.lanes[scene_main_lane(&scope->scene)];
    const Range shown = range_is_empty(scope->moved) ? lane->shown : scope->moved;
    if (scope->scene.lane_count > 0 && !range_is_empty(lane->focus))
        scope->moved =
            (Range){shown.min - share * range_width(shown), shown.max - share * range_width(shown)};
}
