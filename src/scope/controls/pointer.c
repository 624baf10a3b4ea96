#include "scope/controls/pointer.h"

#include "scope/controls/actions.h"
#include "scope/knobs.h"
#include "scope/timebase.h"
#include "scope/vertical.h"

/* At a scale of 1: how near counts as on a cursor, and how far up a drag must go to lift the wave.
 */
enum { REACH = 18, SLOP = 40 };

/* The count of sliders, if it is on none. */
static size_t slider_at(const Scene *scene, const Layout *layout, Point at)
{
    size_t index = scene->panel.shown ? 0 : scene->panel.slider_count;
    while (index < scene->panel.slider_count && !box_holds(layout->sliders[index], at))
        index++;
    return index;
}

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

static Drag drag_on_screen(const Scope *scope, const Layout *layout, Point at)
{
    const Box box = layout->lanes[scene_main_lane(&scope->scene)];
    Drag drag = {DRAG_WAVE, .start = at, .last = at};
    double nearest = REACH * layout->scale;
    for (size_t i = 0; i < 2 * (size_t)CURSOR_PAIRS; i++) {
        const CursorPair pair = (CursorPair)(i / 2);
        const double distance = fabs(share_along(&scope->scene, layout, pair, at) -
                                     scope->cursors.places[pair][i % 2]) *
                                (pair == CURSORS_TIME ? box.width : box.height);
        if (scope->cursors.shown[pair] && distance < nearest) {
            nearest = distance;
            drag = (Drag){DRAG_CURSOR, .index = i};
        }
    }
    return drag;
}

/* A click on a slider's words is for typing its value. */
void pointer_press(Show *show, const Layout *layout, Point at)
{
    const Scene *scene = &show->scope.scene;
    const size_t slider = slider_at(scene, layout, at);
    if (show->blank || show->help || show->alert.message[0]) {
        action_back_out(show, 0);
    } else if (slider < scene->panel.slider_count &&
               at.y < layout_track(layout, slider).y - 18 * layout->scale) {
        action_type(show, 0);
        show->typed = label_format("%s ", knobs_name(knobs_of_slider(show->scope.view, slider)));
    } else if (slider < scene->panel.slider_count) {
        show->drag = (Drag){DRAG_SLIDER, .index = slider};
    } else if (is_on_screen(scene, layout, at)) {
        show->drag = drag_on_screen(&show->scope, layout, at);
    }
    pointer_move(show, layout, at);
}

static void drag_wave(Scope *scope, const Layout *layout, Drag *drag, Point at)
{
    const Box box = layout->lanes[scene_main_lane(&scope->scene)];
    if (at.x != drag->last.x)
        timebase_pan(scope, (drag->last.x - at.x) / box.width);
    drag->lifts |=
        fabs(at.y - drag->start.y) > SLOP * layout->scale + fabs(at.x - drag->start.x) / 2;
    if (drag->lifts)
        vertical_move(scope, (drag->last.y - at.y) / box.height);
    drag->last = (Point){at.x, drag->lifts ? at.y : drag->last.y};
}

void pointer_move(Show *show, const Layout *layout, Point at)
{
    Scope *scope = &show->scope;
    Drag *drag = &show->drag;
    if (drag->kind == DRAG_SLIDER && scope->scene.panel.shown) {
        const Box track = layout_track(layout, drag->index);
        scope_notify(scope, knobs_slide(scope->view, knobs_of_slider(scope->view, drag->index),
                                        (at.x - track.x) / track.width));
    } else if (drag->kind == DRAG_CURSOR) {
        const CursorPair pair = (CursorPair)(drag->index / 2);
        scope->cursors.chosen = drag->index;
        scope->cursors.places[pair][drag->index % 2] =
            clamp(share_along(&scope->scene, layout, pair, at), 0, 1);
    } else if (drag->kind == DRAG_WAVE) {
        drag_wave(scope, layout, drag, at);
    }
}

void pointer_release(Show *show)
{
    show->drag.kind = DRAG_NONE;
}

void pointer_wheel(Show *show, const Layout *layout, Point at, int clicks, bool shift)
{
    Scope *scope = &show->scope;
    const size_t slider = slider_at(&scope->scene, layout, at);
    if (clicks == 0 || show->blank || show->help)
        return;
    if (slider < scope->scene.panel.slider_count)
        scope_notify(scope, knobs_turn(scope->view, knobs_of_slider(scope->view, slider),
                                       clicks > 0 ? 1 : -1));
    else if (shift)
        vertical_zoom(scope, clicks < 0);
    else if (is_on_screen(&scope->scene, layout, at))
        timebase_step(scope, -clicks, share_along(&scope->scene, layout, CURSORS_TIME, at));
}
