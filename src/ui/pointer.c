#include "ui/pointer.h"

#include "scope/controls/actions.h"
#include "scope/knobs.h"
#include "scope/scope.h"
#include "scope/vertical.h"
#include "ui/keys.h"

/* The count of sliders, if it is on none. */
static size_t slider_at(const Scene *scene, const Layout *layout, Point at)
{
    size_t index = scene->panel.shown ? 0 : scene->panel.slider_count;
    while (index < scene->panel.slider_count && !box_holds(layout->sliders[index], at))
        index++;
    return index;
}

/* A click on a slider's words is for typing its value. */
void pointer_press(Workspace *workspace, const Layout *layout, Point at)
{
    const Scene *scene = &workspace->scope.scene;
    const size_t slider = slider_at(scene, layout, at);
    if (workspace->blank || workspace->help || workspace->alert.message[0]) {
        keys_press(workspace, KEY_ESCAPE);
    } else if (slider < scene->panel.slider_count &&
               at.y < layout_track(layout, slider).y - 18 * layout->scale) {
        workspace->typing = true;
        workspace->typed =
            label_format("%s ", knobs_name(workspace->scope.view,
                                           knobs_of_slider(workspace->scope.view, slider)));
    } else if (slider < scene->panel.slider_count) {
        workspace->drag = (Drag){DRAG_SLIDER, .index = slider};
    } else {
        workspace->drag = drag_begin(&workspace->scope, layout, at);
    }
    drag_move(&workspace->drag, &workspace->scope, layout, at);
}

void pointer_wheel(Workspace *workspace, const Layout *layout, Point at, int clicks, bool shift)
{
    Scope *scope = &workspace->scope;
    const size_t slider = slider_at(&scope->scene, layout, at);
    if (clicks == 0 || workspace->blank || workspace->help)
        return;
    if (slider < scope->scene.panel.slider_count)
        action_turn(scope, knobs_of_slider(scope->view, slider), clicks > 0 ? 1 : -1);
    else if (shift)
        vertical_zoom(scope, clicks < 0);
    else
        drag_zoom(scope, layout, at, clicks);
}
