#include "scope/controls/drag.h"

#include "scope/knobs.h"
#include "scope/scope.h"
#include "scope/timebase.h"
#include "scope/vertical.h"

/* Pixels at a scale of 1: how near counts as on a cursor, and how far up lifts the wave. */
enum { CURSOR_REACH = 18, LIFT_DISTANCE = 40 };

static bool is_on_screen(const Scene *scene, const Layout *layout, Point at)
{
    for (size_t lane = 0; lane < scene->lane_count; lane++)
        if (axis_is_time(&scene->lanes[lane].axis) && box_holds(layout->lanes[lane], at))
            return true;
    return false;
}

static double share_along(const Scene *scene, const Layout *layout, CursorPair pair, Point at)
{
    const Box box = layout->lanes[scene_main_lane(scene)];
    return pair == CURSORS_TIME ? (at.x - box.x) / box.width : (at.y - box.y) / box.height;
}

Drag drag_begin(const Scope *scope, const Layout *layout, Point at)
{
    if (!is_on_screen(&scope->scene, layout, at))
        return (Drag){DRAG_NONE, .start = at};
    const Box box = layout->lanes[scene_main_lane(&scope->scene)];
    Drag drag = {DRAG_WAVE, .start = at, .last = at};
    double nearest = CURSOR_REACH * layout->scale;
    const double level = lane_y(&scope->scene.lanes[scene_main_lane(&scope->scene)], box,
                                scope->scene.trigger.value);
    if (scope->scene.trigger.shown &&
        fabs(at.y - clamp(level, box.y + nearest, box_bottom(box) - nearest)) < nearest)
        drag.kind = DRAG_TRIGGER;
    for (size_t i = 0; i < 2 * (size_t)CURSOR_PAIRS; i++) {
        const CursorPair pair = (CursorPair)(i / 2);
        const double share =
            share_along(&scope->scene, layout, pair, at) - scope->cursors.places[pair][i % 2];
        const double distance = fabs(share) * (pair == CURSORS_TIME ? box.width : box.height);
        if (scope->cursors.shown[pair] && distance < nearest) {
            nearest = distance;
            drag = (Drag){DRAG_CURSOR, .index = i};
        }
    }
    return drag;
}

static void drag_wave(Drag *drag, Scope *scope, const Layout *layout, Point at)
{
    const Box box = layout->lanes[scene_main_lane(&scope->scene)];
    if (at.x != drag->last.x)
        timebase_pan(scope, (drag->last.x - at.x) / box.width);
    drag->lifts |=
        fabs(at.y - drag->start.y) > LIFT_DISTANCE * layout->scale + fabs(at.x - drag->start.x) / 2;
    if (drag->lifts)
        vertical_move(scope, (drag->last.y - at.y) / box.height);
    drag->last = (Point){at.x, drag->lifts ? at.y : drag->last.y};
}

void drag_move(Drag *drag, Scope *scope, const Layout *layout, Point at)
{
    if (drag->kind == DRAG_SLIDER && scope->scene.panel.shown) {
        const Box track = layout_track(layout, drag->index);
        scope_notify(scope, knobs_slide(scope->view, knobs_of_slider(scope->view, drag->index),
                                        (at.x - track.x) / track.width));
    } else if (drag->kind == DRAG_CURSOR) {
        const CursorPair pair = (CursorPair)(drag->index / 2);
        scope->cursors.chosen = drag->index;
        scope->cursors.places[pair][drag->index % 2] =
            clamp(share_along(&scope->scene, layout, pair, at), 0, 1);
    } else if (drag->kind == DRAG_TRIGGER) {
        const Lane *lane = &scope->scene.lanes[scene_main_lane(&scope->scene)];
        scope->trigger.has_level = true;
        scope->trigger.level =
            lane->shown.max - clamp(share_along(&scope->scene, layout, CURSORS_VALUE, at), 0, 1) *
                                  range_width(lane->shown);
        scope_notify(
            scope,
            label_format("trigger at %s",
                         quantity_label_symbol(scope->trigger.level, lane->unit.text, 3).text));
    } else if (drag->kind == DRAG_WAVE) {
        drag_wave(drag, scope, layout, at);
    }
}

void drag_zoom(Scope *scope, const Layout *layout, Point at, int clicks)
{
    if (is_on_screen(&scope->scene, layout, at))
        timebase_step(scope, -clicks, share_along(&scope->scene, layout, CURSORS_TIME, at));
}
